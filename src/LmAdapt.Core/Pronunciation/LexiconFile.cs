using System.Text;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Reads and writes lexicons.</summary>
internal static class LexiconFile
{
    public static Lexicon Read(string path, Job job, LexiconFormat format = LexiconFormat.Auto, Encoding? encoding = null)
    {
        if (StoreFile.Recognizes(path)) return StoreFile.Read<Lexicon>(path, "a lexicon", job);
        TextLine[] lines = [.. InputFile.ReadLines(path, encoding, job, importer: "Import-Lexicon").Where(line => !IsComment(line.Text))];
        if (lines.Length == 0) throw new LmAdaptException("EmptyLexicon", "The lexicon is empty. Give one word and its phones a line.", path);
        return new(Path.GetFileName(path), LexiconReader.Read(lines, format, path, job));
    }

    public static void Write(Lexicon lexicon, string path, LexiconFormat format, Job job) =>
        AtomicFile.WriteText(path, job, new LexiconWriter(lexicon, format, path, job).Write);

    // "# HH AE SH" is the entry of a sign; "# made by hand" is a comment.
    private static bool IsComment(string line) =>
        string.IsNullOrWhiteSpace(line) || line.Trim() is "#" or "DICEND"
        || line.StartsWith(";;", StringComparison.Ordinal) || line.StartsWith("##", StringComparison.Ordinal)
        || (line.StartsWith("# ", StringComparison.Ordinal) && Utterance.Split(line).Any(field => field.Count(char.IsLower) > 3));
}
