namespace LmAdapt.Recipes;

/// <summary>All that a report needs. <paramref name="About"/> has the recipe's name, title, description and parameters, and the module's version.</summary>
internal sealed record RecipeResults(Map About, IReadOnlyList<ResultTable> Tables)
{
    private const string ToyCaveat = "This run used the toy samples that ship with the module. It shows that the recipe works, and its figures " +
        "say nothing about the method. Give real data with -Parameter.";

    public static RecipeResults Collect(Plan plan, IEnumerable<FileHash> inputs)
    {
        List<PlannedRow> rows = plan.Rows.Count > 0 ? plan.Rows : [.. plan.Steps.Where(step => step.Receipt is { IsRecords: true }).Select(RowsOf)];
        ILookup<string, PlannedRow> byTable = rows.ToLookup(row => row.Table);
        IEnumerable<TableLayout> layouts = plan.Tables.Concat(
            byTable.Select(table => table.Key).Except(plan.Tables.Select(table => table.Name)).Select(name => new TableLayout(name, [])));
        var about = new Map
        {
            ["name"] = plan.Recipe.Name,
            ["title"] = plan.Recipe.Root["title"]?.Text,
            ["description"] = plan.Recipe.Root["description"]?.Text,
            ["version"] = StepRunner.Version,
            ["parameters"] = plan.Parameters.With(value => value is Given or string ? Values.Text(value)
                : string.Join(" ", Json.Of(value).Split('\n').Select(line => line.Trim()))),
        };
        if (ReplaysOnSamples(plan, inputs)) about["caveat"] = ToyCaveat;
        return new(about, [.. layouts.Select(layout => ResultTable.Collect(layout, byTable[layout.Name]))]);
    }

    public static RecipeResults Load(RunFolder folder, Job job)
    {
        string path = folder[RunFolder.ResultsName];
        if (!File.Exists(path)) throw new LmAdaptException("RunNotFinished", "The folder holds no finished run. Run Invoke-LmRecipe on it first.", folder.Path);
        if (StoredValue.Load(path, job) is not List<object?> { Count: 2 } parts || parts is not [Map about, List<object?> tables]) throw Foreign();
        return new(about, tables.ConvertAll(table => table is List<object?> and [string name, Map settings, List<object?> rows, string leftOut]
            ? new ResultTable(new(name, settings), [.. rows.OfType<Map>()], leftOut) : throw Foreign()));

        LmAdaptException Foreign() => new("WrongFileKind", "This file does not hold a recipe's results. Run the recipe again.", path);
    }

    public void Save(RunFolder folder, Job job) => StoredValue.Save(
        folder[RunFolder.ResultsName],
        new List<object?>
        {
            About,
            Tables.Select(object? (table) => new List<object?> { table.Layout.Name, table.Layout.Settings, table.Rows.ToList<object?>(), table.LeftOut })
                .ToList(),
        },
        job);

    /// <summary>Every table's rows, all with the same columns, since Export-Csv takes its columns from the first.</summary>
    public List<Map> Rows()
    {
        string[] columns = [.. ResultTable.ColumnsOf(Tables.SelectMany(table => table.Rows)).Where(column => !Values.SameName(column, "Table"))];
        return [.. Tables.SelectMany(table => table.Rows.Select(
            row => Map.Join(new() { ["Table"] = table.Layout.Name }, Map.Of(columns, column => column, column => row[column]))))];
    }

    /// <summary>The results with only some rows, each of which names its table. Given all the rows, they are unchanged.</summary>
    public RecipeResults With(IReadOnlyList<Map> rows)
    {
        ILookup<string, Map> byTable = rows.ToLookup(row => Values.Text(row["Table"]));
        bool isPart = Tables.Any(table => byTable[table.Layout.Name].Count() != table.Rows.Count);
        var tables = new List<ResultTable>();
        foreach (ResultTable table in Tables)
        {
            List<string> columns = table.Columns;
            List<Map> kept = [.. byTable[table.Layout.Name].Select(row => Map.Of(columns, column => column, column => row[column]))];
            if (kept.Count > 0 || !isPart) tables.Add(table with { Rows = kept });
        }

        const string Part = "Only some of the run's rows are shown. Gains are still relative to the first row of each whole group.";
        return new(isPart ? Map.Join(About, new() { ["selection"] = Part }) : About, tables);
    }

    private static bool ReplaysOnSamples(Plan plan, IEnumerable<FileHash> inputs)
    {
        string samples = Path.GetFullPath(Path.Combine(plan.Recipe.Folder, "..", "samples")) + Path.DirectorySeparatorChar;
        return plan.Tables.Any(table => table.PaperColumns.Count > 0) && inputs.Any(file => file.Name.StartsWith(samples, StringComparison.Ordinal));
    }

    // A recipe that reports nothing itself gets every step's records, in a table for each step as it was written.
    private static PlannedRow RowsOf(Step step) =>
        new(step.TableName, [new("Step", step.Label), .. step.Variables], step.Output, true, step.Place);
}
