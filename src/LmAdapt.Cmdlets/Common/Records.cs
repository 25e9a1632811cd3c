using System.Collections;
using System.Data;
using System.Globalization;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

/// <summary>Collects objects such as those of Import-Csv and ConvertFrom-Json as the rows of a table.</summary>
internal sealed class Records
{
    private static readonly string[] PathProperties = ["PSPath", "FullName", "LiteralPath"];

    private readonly Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<DelimitedRow> rows = [];

    public bool IsEmpty => rows.Count == 0;

    /// <summary>Whether the item is data in named fields, and does not stand for a file.</summary>
    public static bool IsRecord(object item) =>
        IsMatch(item) || (item is PSObject or IDictionary or DataRow or CorpusSentence && PathOf(item) is null && !IsCopy(item));

    /// <summary>The file that a record stands for, as those of <c>Get-ChildItem | Select-Object FullName</c> do; or null.</summary>
    public static string? PathOf(object item)
    {
        if (item is not PSObject record) return null;
        IEnumerable<string> names = record.Properties.Count() == 1 ? PathProperties.Append("Path") : PathProperties;
        return names.Select(name => record.Properties[name]?.Value?.ToString()).FirstOrDefault(IsPath);

        // A table of people may have a column FullName too.
        bool IsPath(string? value) => value is not null && (record.Properties.Count() == 1 || value.IndexOfAny(['/', '\\']) >= 0);
    }

    /// <summary>The error for an argument of the wrong kind, in the user's terms.</summary>
    public static LmAdaptException WrongType(object item, string expected) =>
        new("WrongInputType", $"Expected {expected}, but got {Describe(item)}");

    public void Add(object record)
    {
        var cells = new List<string>();
        foreach ((string name, object? value) in Fields(record))
        {
            columns.TryAdd(name, columns.Count);
            while (cells.Count <= columns[name]) cells.Add("");
            cells[columns[name]] = TextOf(value);
        }

        rows.Add(new(rows.Count + 1, [.. cells]));
    }

    /// <summary>The corpus of the records so far, which are then forgotten.</summary>
    public Corpus TakeCorpus(TextOptions options)
    {
        const string Name = "records";
        options.Check();
        var header = new DelimitedRow(0, [.. columns.OrderBy(column => column.Value).Select(column => column.Key)]);
        var corpus = new Corpus(Name, [TextSource.OfTable(Name, [header, .. rows], options)]);
        columns.Clear();
        rows.Clear();
        return corpus;
    }

    private static bool IsMatch(object item) => item.GetType().FullName == "Microsoft.PowerShell.Commands.MatchInfo";

    /// <summary>Whether it is what remains of one of our objects after it has crossed from a job or another session.</summary>
    private static bool IsCopy(object item) =>
        item is PSObject copy && copy.TypeNames.FirstOrDefault()?.StartsWith("Deserialized.LmAdapt.", StringComparison.Ordinal) == true;

    private static string Describe(object item)
    {
        if (IsCopy(item))
        {
            return "only the properties of an object from a job or another session. Export it to a file there, and give the path.";
        }

        if (item is not (PSObject or IDictionary)) return $"a {item.GetType().Name}.";
        string[] names = [.. Fields(item).Select(field => field.Name)];
        return $"a record with the properties {string.Join(", ", names)}. Give the one that holds it, as ForEach-Object <name> does.";
    }

    private static IEnumerable<(string Name, object? Value)> Fields(object record) => record switch
    {
        // A hash table has no order of its own.
        IDictionary table => table.Keys.Cast<object>()
            .Select(key => (Name: $"{key}", Value: (object?)table[key]))
            .OrderBy(field => field.Name, StringComparer.Ordinal),
        DataRow row => row.Table.Columns.Cast<DataColumn>().Select(column => (column.ColumnName, (object?)row[column])),
        _ when IsMatch(record) => [("Text", PSObject.AsPSObject(record).Properties["Line"].Value)],
        _ => PSObject.AsPSObject(record).Properties.Select(property => (property.Name, (object?)property.Value)),
    };

    /// <summary>A list of strings is as many lines. Any other nested value is no text.</summary>
    private static string TextOf(object? value) => value switch
    {
        PSObject { BaseObject: not PSCustomObject } wrapped => TextOf(wrapped.BaseObject),
        string text => text,
        IList list => string.Join("\n", list.Cast<object?>().Select(TextOf)),
        IConvertible plain => plain.ToString(CultureInfo.InvariantCulture),
        _ => "",
    };
}
