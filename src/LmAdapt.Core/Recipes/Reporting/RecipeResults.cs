namespace LmAdapt.Recipes;

/// <summary>All that a report needs. <paramref name="About"/> has the recipe's name, title, description and parameters, and the module's version.</summary>
internal sealed record RecipeResults(Map About, IReadOnlyList<ResultTable> Tables)
{
    public static RecipeResults Collect(Plan plan)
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

    // A recipe that reports nothing itself gets every step's records, in a table for each step as it was written.
    private static PlannedRow RowsOf(Step step) =>
        new(step.Place["id"]?.Text ?? step.Command.Name, [new("Step", step.Label), .. step.Variables], step.Output, true, step.Place);
}
