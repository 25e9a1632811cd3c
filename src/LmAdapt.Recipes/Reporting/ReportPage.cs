using System.Net;

namespace LmAdapt.Recipes;

/// <summary>Writes results as one HTML page that needs no other file. Its policy forbids scripts and requests, should any text slip through.</summary>
internal sealed class ReportPage(TextWriter page)
{
    private const int MostRows = 2000, FoldedAbove = 45;

    private const string Head = """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <style>
        body { font: 15px/1.5 system-ui, sans-serif; color: #1d2329; background: #fff; max-width: 1180px; margin: 2rem auto; padding: 0 1rem; }
        h1 { font-size: 1.7rem; line-height: 1.25; }
        h2 { font-size: 1.15rem; margin: 2.4rem 0 .4rem; padding-top: 1rem; border-top: 1px solid #d9dee3; }
        p { max-width: 52rem; margin: .4rem 0; }
        nav a { margin-right: 1rem; color: #0b5c9c; }
        summary { cursor: pointer; margin: .5rem 0; }
        .rows { overflow-x: auto; margin: .8rem 0; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px; }
        th, td { padding: .2rem .65rem; text-align: left; }
        thead { border-bottom: 1.5px solid #1d2329; }
        thead th { vertical-align: bottom; }
        th[colspan] { text-align: center; border-bottom: 1px solid #d9dee3; }
        tbody { border-bottom: 1px solid #aab3bb; }
        .number { text-align: right; white-space: nowrap; }
        .paper { background: #f3f5f7; color: #4a555f; }
        .loss { color: #b3261e; }
        .left-out { border-left: 3px solid #c77700; padding-left: .7rem; }
        .charts { display: flex; flex-wrap: wrap; gap: 1rem; }
        figure { margin: .5rem 0; flex: 0 1 570px; break-inside: avoid; }
        figcaption { font-weight: 600; font-size: 14px; }
        svg { width: 100%; height: auto; overflow: visible; }
        </style>
        """;

    private readonly IChartRenderer renderer = LibraryBridge.Create<IChartRenderer>("ChartRenderer");
    private int sections, charts;

    public void Write(IReadOnlyList<RecipeResults> runs, Job job)
    {
        page.WriteLine(Head.Replace("\r", ""));
        page.WriteLine($"<title>{Text(string.Join(", ", runs.Select(run => Values.Text(run.About["name"]))))}</title>\n</head>\n<body>");
        foreach (RecipeResults run in runs)
        {
            page.WriteLine($"<h1>{Text(run.About["title"] ?? run.About["name"])}</h1>");
            Paragraph(run.About["description"]);
            Paragraph(run.About["caveat"], " class=\"left-out\"");
            Paragraph(run.About["selection"], " class=\"left-out\"");
            if (run.Tables.Any(table => table.Layout.PaperColumns.Count > 0))
            {
                Paragraph("A gain is the relative reduction from the first row of its group. Shaded columns are the paper's, on its own corpus: compare gains, not figures.");
            }

            page.WriteLine($"<nav>{string.Join(" ", run.Tables.Select((table, at) => $"<a href=\"#table{sections + at}\">{Text(table.Layout.Name)}</a>"))}</nav>");
            foreach (ResultTable table in run.Tables) Section(table, isOfRecipe: run.About.Has("parameters"), job);
            if (run.About["parameters"] is Map parameters) Parameters(parameters, run.About["version"]);
        }

        page.WriteLine("</body>\n</html>");
    }

    private static string Text(object? value) => WebUtility.HtmlEncode(Values.Text(value));

    // The columns that the results add for a figure stand under that figure's heading.
    private static (string Figure, string Part) Split(string column, List<string> all)
    {
        foreach ((string before, string after, string part) in new[] { (ResultTable.Paper, ResultTable.Gain, "gain"),
            (ResultTable.Paper, "", "paper"), ("", ResultTable.Gain, "gain") })
        {
            if (all.Find(figure => before + figure + after == column) is { } found) return (found, part);
        }

        return (column, "ours");
    }

    private void Paragraph(object? text, string attributes = "")
    {
        if (text is not (null or "")) page.WriteLine($"<p{attributes}>{Text(text)}</p>");
    }

    private void Parameters(Map parameters, object? version)
    {
        page.WriteLine($"<h2>Parameters</h2>\n<p>Run with LmAdapt {Text(version)}. The run folder's manifest.json has the seeds and input hashes.</p>");
        Table(new(new("", []), [.. parameters.Select(entry => new Map { ["Parameter"] = entry.Key, ["Value"] = entry.Value })], ""));
    }

    private void Section(ResultTable table, bool isOfRecipe, Job job)
    {
        job.Progress($"Drawing {table.Layout.Name}");
        string title = table.Layout.Settings["title"] is { } given ? $": {Text(given)}" : "";
        page.WriteLine($"<section id=\"table{sections++}\">\n<h2>{Text(table.Layout.Name)}{title}</h2>");
        Paragraph(table.Layout.Settings["note"]);
        Paragraph(table.LeftOut, " class=\"left-out\"");
        bool folded = table.Rows.Count > FoldedAbove || table.Layout.Charts.Any(chart => chart["kind"] is "histogram");
        if (folded) page.WriteLine($"<details><summary>{table.Rows.Count} rows</summary>");
        if (table.Rows.Count > 0) Table(table);
        if (table.Rows.Count > MostRows) Paragraph($"The first {MostRows} rows are shown.{(isOfRecipe ? " All are in results.csv." : "")}");
        page.WriteLine(folded ? "</details>\n<div class=\"charts\">" : "<div class=\"charts\">");
        foreach (Chart chart in Chart.Of(table))
        {
            string caption = Text(chart.Kind == "histogram" ? "Histogram" : $"{Columns.Heading(chart.Y)} by {Columns.Heading(chart.X)}");
            page.WriteLine($"<figure role=\"img\" aria-label=\"{caption}\"><figcaption>{caption}</figcaption>\n{renderer.Render(chart, $"chart{charts++}")}</figure>");
        }

        page.WriteLine("</div>\n</section>");
    }

    private void Table(ResultTable table)
    {
        List<string> columns = table.Columns.FindAll(column => table.Rows.Exists(row => row[column] is not null));
        IGrouping<string, string>[] figures = [.. columns.GroupBy(column => Split(column, columns).Figure)];
        Dictionary<string, string> classes = columns.ToDictionary(column => column, column =>
            (table.Rows.TrueForAll(row => row[column] is null or long or double) ? "number" : "text")
            + (column.StartsWith(ResultTable.Paper + Split(column, columns).Figure, StringComparison.Ordinal) ? " paper" : ""));
        bool tiers = figures.Length < columns.Count;
        page.Write("<div class=\"rows\"><table>\n<thead><tr>");
        foreach (IGrouping<string, string> figure in figures)
        {
            string span = figure.Count() > 1 ? $"colspan=\"{figure.Count()}\"" : $"rowspan=\"{(tiers ? 2 : 1)}\" class=\"{classes[figure.First()]}\"";
            page.Write($"<th {span}>{Text(Columns.Heading(figure.Key))}</th>");
        }

        IEnumerable<string> parts = figures.Where(figure => figure.Count() > 1).SelectMany(figure => figure);
        if (tiers) page.Write("</tr><tr>" + string.Concat(parts.Select(column => $"<th class=\"{classes[column]}\">{Split(column, columns).Part}</th>")));
        page.WriteLine("</tr></thead>");
        foreach (IGrouping<string, Map> group in table.Rows.Take(MostRows).GroupBy(table.Layout.GroupOf))
        {
            page.WriteLine("<tbody>");
            foreach (Map row in group) page.WriteLine(
                $"<tr>{string.Concat(figures.SelectMany(figure => figure).Select(column => Cell(column, row[column])))}</tr>");
            page.WriteLine("</tbody>");
        }

        page.WriteLine("</table></div>");

        string Cell(string column, object? value)
        {
            string shown = Columns.Format(column, value), loss = column.EndsWith(ResultTable.Gain, StringComparison.Ordinal) && shown is ['-', ..]
                ? " loss" : "";
            return $"<td class=\"{classes[column]}{loss}\">{Text(shown)}</td>";
        }
    }
}
