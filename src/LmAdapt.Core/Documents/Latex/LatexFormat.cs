namespace LmAdapt.Text;

/// <summary>LaTeX sources, read for their prose. TeX is not run, and no other file is opened.</summary>
internal sealed class LatexFormat : DocumentFormat
{
    private static readonly string[] Openings = ["\\documentclass", "\\begin{document}", "\\section{", "\\chapter{", "\\begin{frame}"];

    public override IReadOnlyList<TextFormat> Names => [TextFormat.Latex];

    public override bool Recognizes(DocumentFile file) =>
        file.Head.HasExtension(".tex", ".ltx", ".latex")
        || (file.Head.Filled.FirstOrDefault(line => line[0] != '%') is ['\\', ..]
            && file.Head.Filled.Any(line => Openings.Any(opening => line.StartsWith(opening, StringComparison.Ordinal))));

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        var text = new LatexText(new(file.ReadText(), file.Path, file.Job));
        text.Read();
        if (text.Included.Count > 0 && !file.IsAmongOthers)
        {
            Guess.Aloud(
                file.Job,
                file.Path,
                $"The files that it includes, such as {OddLines.Quote(text.Included[0])}, were not opened.",
                "To read them too, give their folder or a wildcard such as *.tex.");
        }

        return text.Paragraphs;
    }
}
