namespace LmAdapt.Recipes;

/// <summary>Rows of scalars. <paramref name="LeftOut"/> says in a sentence what could not be measured, or is empty.</summary>
internal sealed record ResultTable(TableLayout Layout, List<Map> Rows, string LeftOut)
{
    public const string Gain = "Gain", Paper = "Paper";

    private static readonly string[] Reserved = ["", "Table", "LmRun", "PSObject", "PSBase", "PSAdapted", "PSExtended", "PSTypeNames"];

    public List<string> Columns => ColumnsOf(Rows);

    public static List<string> ColumnsOf(IEnumerable<Map> rows) => [.. rows.SelectMany(row => row.Names).Distinct(StringComparer.OrdinalIgnoreCase)];

    /// <summary>A table that no recipe laid out. With several rows, a column can be drawn as bars against the first one.</summary>
    public static ResultTable Titled(string name, string note, List<Map> rows, string? barsOf = null)
    {
        var settings = new Map { ["note"] = note };
        if (barsOf is not null && rows.Count > 1)
        {
            settings["charts"] = new List<object?> { new Map { ["kind"] = "bar", ["x"] = rows[0].Names.First(), ["y"] = barsOf } };
        }

        return new(new(name, settings), rows, "");
    }

    /// <summary>Rows become PowerShell objects, which keep some names to themselves.</summary>
    public static string ColumnName(YamlEntry cell) => !Reserved.Contains(cell.Name, StringComparer.OrdinalIgnoreCase) ? cell.Name
        : throw cell.Key.Fault("InvalidRecipe", $"A column cannot be called '{cell.Name}'. Choose another name.");

    /// <summary>A cell's value as planned. Something with a name is shown by it, and what can never be shown is refused before anything runs.</summary>
    public static object? Planned(object? value) => value is Map map && map.Has("name") ? Planned(map["name"])
        : !Values.Walk(value).Any(part => part is Scope or Loop) ? value
        : throw new RecipeFault("WrongType", "A cell cannot hold a block of steps. Name a step and its property, as in ${block.score.Perplexity}.");

    public static ResultTable Collect(TableLayout layout, IEnumerable<PlannedRow> planned)
    {
        var rows = new List<Map>();
        var missing = new List<string>();
        int dropped = 0;
        foreach (PlannedRow row in planned.Where(row => row.Gate is bool || Deferred.Force(row.Gate) is true))
        {
            Map cells = RecipeFault.At(row.Place, () => (Map)Deferred.Force(row.Cells)!);
            object? records = RecipeFault.At(row.Place, () => Deferred.Force(row.Records));
            string[] absent = [.. cells.Names.Where(name => Values.IsAbsent(cells[name]))];
            bool measured = row.Records is not null || row.Cells.Any(cell => Deferred.IsIn(cell.Value) && !absent.Contains(cell.Key));
            if (row.Gate is false || Values.IsAbsent(records) || (absent.Length > 0 && !measured))
            {
                dropped++;
                continue;
            }

            missing.AddRange(absent);
            cells.RemoveAll(cell => absent.Contains(cell.Key));
            RecipeFault.At(row.Place, () => rows.AddRange(Expand(cells, records)));
        }

        string[] columns = [.. missing.Except(ColumnsOf(rows))];
        string[] parts = [.. columns.Select(column => "the column " + column), .. dropped > 0
            ? [dropped == 1 ? "1 row" : $"{dropped} rows"] : Array.Empty<string>()];
        return new(layout, Compare(layout, rows), parts.Length == 0 ? "" : $"Left out, for want of an input that is not set: {string.Join(", ", parts)}.");
    }

    private static IEnumerable<Map> Expand(Map cells, object? records)
    {
        if (records is null) return [cells.With(Cell)];
        return Values.Flatten(records).SelectMany(record => Values.Flatten(Values.Open(record))).Select(record =>
        {
            Map row = cells.With(Cell);
            foreach ((string name, object? value) in record as Map ?? new() { ["Value"] = record }) row[name] = Cell(value);
            return row;
        });
    }

    private static object? Cell(object? value) => Values.Open(value) switch
    {
        var scalar when Values.IsScalar(scalar) => scalar,
        List<object?> list => string.Join(" ", Values.Items(list).Select(item => Values.Text(Cell(item)))),
        Map map => map.Has("name") ? Cell(map["name"]) : string.Join(" ", map.Select(entry => $"{entry.Key}={Values.Text(Cell(entry.Value))}")),
        var other => other!.ToString(),
    };

    // Each figure is followed by its relative gain, the paper's figure and the paper's gain.
    private static List<Map> Compare(TableLayout layout, List<Map> rows)
    {
        if (layout.Settings.Count == 0) return rows;
        ILookup<string, Map> groups = rows.ToLookup(layout.GroupOf);
        List<string> columns = ColumnsOf(rows);
        return rows.ConvertAll(row =>
        {
            Map baseline = groups[layout.GroupOf(row)].First(), compared = [];
            foreach (string column in columns)
            {
                bool gains = column.EndsWith("Perplexity", StringComparison.Ordinal) || column.EndsWith("ErrorRate", StringComparison.Ordinal);
                compared[column] = row[column];
                if (gains) compared[column + Gain] = GainOver(baseline[column], row[column]);
                if (layout.PaperColumns.ToList().IndexOf(column) is not (>= 0 and int at)) continue;
                compared[Paper + column] = layout.PaperFigures(row).ElementAtOrDefault(at);
                if (gains) compared[Paper + column + Gain] = GainOver(layout.PaperFigures(baseline).ElementAtOrDefault(at), compared[Paper + column]);
            }

            return compared;
        });
    }

    private static double? GainOver(object? baseline, object? figure) =>
        baseline is long or double && figure is long or double && Values.Number(baseline) > 0 ? 1 - (Values.Number(figure) / Values.Number(baseline)) : null;
}
