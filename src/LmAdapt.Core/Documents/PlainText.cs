using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Judges a file that no format has claimed. To read it as prose is a <see cref="Guess"/> too.</summary>
internal static class PlainText
{
    /// <summary>Warns of text under the name of a binary document, as a failed download or a version control's pointer is.</summary>
    public static void CheckName(DocumentFile file)
    {
        string extension = FileHead.ExtensionOf(file.Path);
        if (extension is not (".pdf" or ".docx" or ".pptx" or ".xlsx" or ".odt" or ".odp" or ".epub")) return;
        if (BinaryKinds.IsZip(file.FirstBytes) || BinaryKinds.IsCompoundFile(file.FirstBytes)) return;
        if (file.FirstBytes.IndexOf("%PDF-"u8) >= 0 || file.Head.Filled is not [var first, ..]) return;
        Guess.Aloud(
            file.Job,
            file.Path,
            $"The file is named {extension}, but is text that starts with {OddLines.Quote(first)}, and was read as that.",
            "If it should be a document, download it again.");
    }

    /// <summary>Refuses the files that other cmdlets read, and warns of lines that do not look like prose.</summary>
    public static void Check(FileHead head, Job job)
    {
        RefuseOtherKinds(head);
        foreach (LineShape shape in LineShape.All)
        {
            if (shape.FirstOfMany(head) is not { } line) continue;
            Guess.Aloud(
                job,
                head.Path,
                $"The file was read as prose, but lines such as {OddLines.Quote(line.Text)} {shape.Description}.",
                "Take out what is not text, or name the format with Import-TextCorpus -Format, where Text means as it stands.",
                line.Number);
            return;
        }
    }

    public static void RefuseOtherKinds(FileHead head)
    {
        if (OtherKind(head.Filled) is not { } kind) return;
        throw new LmAdaptException(
            "NotACorpus", $"The file is not a corpus but {kind}, or give -Format Text to Import-TextCorpus if it is text.", head.Path);
    }

    private static string? OtherKind(IReadOnlyList<string> lines)
    {
        if (lines.SkipWhile(line => line != "\\data\\").Any(line => line.StartsWith("ngram", StringComparison.Ordinal)))
        {
            return "an ARPA language model. Open it with Import-LanguageModel";
        }

        const string LatticeLine = @"^(N|NODES)=\d+\s+(L|LINKS)=\d+|^(I|NODE)=\d+\s+\w+=|^J=\d+\s+S(TART)?=";
        if (lines.Any(line => line.Contains("=") && Regex.IsMatch(line, LatticeLine)))
        {
            return "a lattice. Open it with Import-Lattice";
        }

        if (lines.Count > 2 && lines.All(line => char.IsDigit(line[line.Length - 1]) && Regex.IsMatch(line, @"(^|\s)-\d{3,}$")))
        {
            return "an N-best list with a score on each line. Take the scores off";
        }

        return CountShape.IsCertain(lines) ? "a list of n-gram counts. Open it with Import-NGramCount" : null;
    }
}
