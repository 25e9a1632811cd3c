namespace LmAdapt.Recipes;

/// <summary>How a table is titled, compared and drawn: one entry of a recipe's <c>tables</c>.</summary>
internal sealed class TableLayout(string name, Map settings)
{
    public static readonly string[] Keys = ["title", "note", "group", "paper", "charts"], PaperKeys = ["keys", "columns", "rows"];
    public static readonly string[] ChartKeys = ["kind", "x", "y", "series"], ChartKinds = ["line", "bar", "histogram"];

    public string Name { get; } = name;

    public Map Settings { get; } = settings;

    public IReadOnlyList<string> PaperColumns => Names((Settings["paper"] as Map)?["columns"]);

    public IEnumerable<Map> Charts => Values.Items(Settings["charts"]).OfType<Map>();

    public static List<string> Names(object? value) => value is null ? [] : Values.Items(value).ConvertAll(Values.Text);

    public static TableLayout Read(YamlEntry table, Scope scope, IReadOnlyList<PlannedRow> rows)
    {
        YamlNode node = table.Value;
        node.AllowOnly("A table", Keys);
        node["paper"]?.AllowOnly("'paper'", PaperKeys);
        foreach (YamlNode chart in node["charts"]?.AsList("'charts'") ?? [])
        {
            chart.AllowOnly("A chart", ChartKeys);
            string kind = chart["kind"]?.AsText("A chart's kind") ?? ChartKinds[0];
            if (!ChartKinds.Contains(kind)) throw chart.Fault("WrongType", $"There is no chart of kind '{kind}'.{Spelling.Hint(kind, ChartKinds)}");
            _ = (chart.Require("x").AsText("'x'"), chart.Require("y"));
        }

        CheckColumns(node, [.. rows.Where(row => row.Table == table.Name)]);
        object? settings = Template.Evaluate(node, scope) ?? new Map();
        return Values.Walk(settings).All(part => part is not (Deferred or Scope or Loop) && part != Values.Absent) ? new(table.Name, (Map)Plain(settings)!)
            : throw node.Fault("WrongType", "A table's layout can use parameters that have a value, but no step's output.");
    }

    /// <summary>Stands for the row's group. Gains are relative to the first row of a group.</summary>
    public string GroupOf(Map row) => string.Join("\n", Names(Settings["group"]).Select(column => Values.Text(row[column])));

    /// <summary>The paper's figures for one of our rows, in the order of <see cref="PaperColumns"/>.</summary>
    public IReadOnlyList<object?> PaperFigures(Map row)
    {
        if (Settings["paper"] is not Map paper) return [];
        List<string> keys = Names(paper["keys"]);
        return Values.Items(paper["rows"]).Select(Values.Items)
            .FirstOrDefault(cells => cells.Take(keys.Count).Select(Values.Text).SequenceEqual(keys.Select(key => Values.Text(row[key]))))?.Skip(keys.Count)
            .ToList() ?? [];
    }

    private static object? Plain(object? value) => value is Map map ? map.With(Plain) : value is List<object?> list
        ? list.ConvertAll(Plain) : Values.Open(value);

    private static void CheckColumns(YamlNode node, PlannedRow[] rows)
    {
        if (rows.Length == 0 || rows.Any(row => row.Records is not null)) return;
        string[] columns = [.. rows.SelectMany(row => row.Cells.Names).Distinct().SelectMany(column => new[] { column, column + ResultTable.Gain })];
        IEnumerable<YamlNode?> uses = (node["charts"]?.Items ?? []).SelectMany(chart => new[] { chart["x"], chart["y"], chart["series"] })
            .Concat([node["group"], node["paper"]?["keys"], node["paper"]?["columns"]]);
        foreach (YamlNode use in uses.OfType<YamlNode>().SelectMany(use => use.Items ?? [use]))
        {
            string column = use.AsText("A column's name");
            if (!columns.Contains(column, StringComparer.OrdinalIgnoreCase))
            {
                throw use.Fault("UnknownReference", $"The table has no column '{column}'.{Spelling.Hint(column, columns)}");
            }
        }
    }
}
