namespace LmAdapt.Text;

/// <summary>
/// JSON Lines, or an array of objects, whose text the user names with -Column. Without that, JSON is read as a transcript.
/// </summary>
internal sealed class JsonRecordsFormat : DocumentFormat
{
    public override IReadOnlyList<TextFormat> Names => [];

    public override bool HasColumns(DocumentFile file) => true;

    public override LineKind KindOfLines(DocumentFile file) => LineKind.Sentence;

    public override bool Recognizes(DocumentFile file) =>
        file.Columns.Count > 0 && file.Head.Filled is [['{' or '[', ..], ..] && file.Columns.All(name => IsMember(name, file));

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        using var text = new LineReader(file.ReadLines());
        foreach (object? value in JsonText.Json.ParseAll(text, file.Path))
        {
            foreach (JsonObject record in (value as List<object?> ?? [value]).OfType<JsonObject>())
            {
                IEnumerable<string> cells = file.Columns.Select(name => Member(record, name));
                foreach (string line in cells.SelectMany(cell => cell.Split('\n', '\r'))) yield return new(Math.Max(1, record.Line), line);
            }
        }
    }

    private static bool IsMember(string name, DocumentFile file) =>
        Utf8Text.Encoding.GetString(file.FirstBlock).Contains($"\"{name}\"", StringComparison.OrdinalIgnoreCase);

    /// <summary>A list of strings is as many lines.</summary>
    private static string Member(JsonObject record, string name)
    {
        object? value = record.FirstOrDefault(member => string.Equals(member.Key, name, StringComparison.OrdinalIgnoreCase)).Value;
        return string.Join("\n", (value as List<object?> ?? [value]).OfType<string>());
    }
}
