using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// Jupyter notebooks: the prose, and the code, whose names and comments a speaker reads out. What the code printed is left out.
/// </summary>
internal sealed class NotebookFormat : DocumentFormat
{
    public override IReadOnlyList<TextFormat> Names => [TextFormat.Notebook];

    public override bool Recognizes(DocumentFile file) =>
        file.Head.HasExtension(".ipynb")
        || (file.Head.Filled is [['{', ..], ..] && file.FirstBlock.IndexOf("\"cell_type\""u8) >= 0
            && Regex.IsMatch(string.Concat(file.Head.Filled), """^\{\s*"(cells|metadata|nbformat|nbformat_minor|worksheets)"\s*:"""));

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        var notebook = JsonText.Json.Parse(file.ReadText(), file.Path, 1) as JsonObject;
        if (notebook?.First<List<object?>>("cells", "worksheets") is null) throw DocumentFaults.Damaged(file.Path);

        // Before version 4 the cells lay in worksheets.
        IEnumerable<JsonObject> cells = notebook.Objects("worksheets").Prepend(notebook).SelectMany(sheet => sheet.Objects("cells"));
        return cells.SelectMany((cell, index) => ReadCell(cell, file).Select(text => new TextLine(index + 1, text)));
    }

    private static IEnumerable<string> ReadCell(JsonObject cell, DocumentFile file)
    {
        string source = cell.First<string>("source", "input") ?? string.Concat(cell.First<List<object?>>("source", "input") ?? []);
        return cell.First<string>("cell_type") switch
        {
            "markdown" or "heading" => MarkdownFormat.Paragraphs(source, file.Path, file.Job).Select(paragraph => paragraph.Text),
            "code" => source.Split('\n').Select(Words).Where(line => line.Length > 0),
            _ => [],
        };
    }

    /// <summary>A line of code as it is read out: its names and comments, without signs, numbers or addresses.</summary>
    private static string Words(string code)
    {
        string withoutAddresses = Regex.Replace(code, @"\b\w{2,8}://\S+", " ");
        MatchCollection names = Regex.Matches(withoutAddresses, @"(?<![\w\\])\p{L}\w*('(s|t|re|ll|ve|d|m)\b)?");
        return string.Join(" ", names.Cast<Match>().Select(name => name.Value));
    }
}
