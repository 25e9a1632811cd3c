namespace LmAdapt.Recipes;

internal interface IChartRenderer
{
    /// <summary>An svg element. <paramref name="id"/> starts the ids in it, which a page's charts must not share.</summary>
    string Render(Chart chart, string id);
}

/// <summary>A point; in a histogram, a bar from <paramref name="X"/> to <paramref name="End"/>. In a bar chart, X is a category's place.</summary>
internal readonly record struct ChartPoint(double X, double Y, double End = 0);

/// <summary>The paper's series has the <paramref name="Colour"/> number of ours that it stands beside.</summary>
internal sealed record ChartSeries(string Name, int Colour, bool IsPaper, IReadOnlyList<ChartPoint> Points);

internal sealed record Chart(string Kind, string X, string Y, IReadOnlyList<string> Categories, IReadOnlyList<ChartSeries> Series)
{
    /// <summary>A chart for each y column of each of the table's charts, unless it has nothing to show.</summary>
    public static IEnumerable<Chart> Of(ResultTable table) => table.Layout.Charts
        .SelectMany(settings => TableLayout.Names(settings["y"]).Select(y => Of(table.Rows, settings, y)))
        .Where(chart => chart.Series.Any(series => !series.IsPaper));

    private static Chart Of(List<Map> rows, Map settings, string y)
    {
        string kind = settings["kind"] as string ?? TableLayout.ChartKinds[0], x = Values.Text(settings["x"]);
        List<string> by = TableLayout.Names(settings["series"]);
        List<Map> placed = rows.FindAll(row => kind == "bar" ? row[x] is not null : IsNumber(row[x]) && (kind == "line" || IsNumber(row["To"])));
        List<string> categories = kind == "bar" ? [.. placed.Select(row => Values.Text(row[x])).Distinct()] : [];

        // The papers' corpora are not ours, so only their relative gains share an axis with ours.
        string[] columns = y.EndsWith(ResultTable.Gain, StringComparison.Ordinal) ? [y, ResultTable.Paper + y] : [y];
        IEnumerable<ChartSeries> all = placed.GroupBy(
            row => string.Join(", ", by.Select(column => Label(column, row[column])).Where(label => label.Length > 0)))
            .SelectMany((group, colour) => columns.Select(column => new ChartSeries(
                column == y ? group.Key is "" ? "ours" : group.Key : group.Key is "" ? "paper" : group.Key + " (paper)",
                colour,
                column != y,
                [.. group.Where(row => IsNumber(row[column])).Select(row => Point(row, column)).OrderBy(point => point.X)])));
        return new(kind, x, y, categories, [.. all.Where(series => series.Points.Count > 0)]);

        ChartPoint Point(Map row, string column) => new(
            kind == "bar" ? categories.IndexOf(Values.Text(row[x])) : Values.Number(row[x]), Values.Number(row[column]), kind == "histogram"
                ? Values.Number(row["To"]) : 0);
    }

    private static string Label(string column, object? value) => IsNumber(value) ? $"{Columns.Heading(column)} {Values.Text(value)}" : Values.Text(value);

    private static bool IsNumber(object? value) => value is long || (value is double number && double.IsFinite(number));
}
