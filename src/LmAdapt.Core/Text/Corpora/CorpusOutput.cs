namespace LmAdapt.Text;

/// <summary>A sentence of a corpus, and where it came from.</summary>
/// <param name="Score">What the method that chose or weighed it gave it; null if there was none.</param>
/// <param name="File">The file's path, or the name of text that has no file.</param>
public sealed record CorpusSentence(string Text, double? Score, double Weight, string File, int Line, string Document);

/// <summary>Unrolls a corpus into sentences, as objects or as a file.</summary>
internal static class CorpusOutput
{
    public static IEnumerable<CorpusSentence> Sentences(SentenceList text, bool original, Job job)
    {
        using IEnumerator<string> spelling = (original ? OriginalSpelling.Of(text, job) : Enumerable.Range(0, text.Count).Select(text.Text)).GetEnumerator();
        foreach (Document document in text.Documents)
        {
            string name = document.Name;
            for (int i = document.First; i < document.End && spelling.MoveNext(); i++)
            {
                double? score = text.Scores is null || double.IsNaN(text.Scores[i]) ? null : text.Scores[i];
                yield return new(spelling.Current, score, text.Weight(i), FileOf(document), text.Line(i), name);
            }
        }
    }

    /// <summary>Writes a sentence a line, and if asked a blank line between documents.</summary>
    public static void Export(SentenceList text, string path, bool original, bool separateDocuments, Job job) => AtomicFile.Write(path, job, stream =>
    {
        if (text.Weights is not null) job.Warn("A text file has no place for the corpus's weights. Get-CorpusSentence gives them.");
        bool differs = original && text.Documents.Any(document => document.Origin.Source.Options.Normalize);
        using IEnumerator<string>? spelling = differs ? OriginalSpelling.Of(text, job).GetEnumerator() : null;
        var buffer = new MemoryStream();
        foreach (Document document in text.Documents)
        {
            if (separateDocuments && document.First > 0) buffer.WriteByte((byte)'\n');
            for (int i = document.First; i < document.End; i++)
            {
                if (spelling?.MoveNext() == true) buffer.Write(Utf8Text.Encoding.GetBytes(spelling.Current));
                else WriteWords(buffer, text.Words(i), text.Vocabulary);
                buffer.WriteByte((byte)'\n');
                if (buffer.Length < 1 << 18 && i + 1 < text.Count) continue;
                job.Progress("Writing", (double)i / text.Count);
                buffer.WriteTo(stream);
                buffer.SetLength(0);
            }
        }
    });

    public static string FileOf(Document document) => document.Path ?? document.Origin.Source.Name;

    private static void WriteWords(MemoryStream buffer, ReadOnlySpan<int> words, Vocabulary vocabulary)
    {
        for (int i = 0; i < words.Length; i++)
        {
            if (i > 0) buffer.WriteByte((byte)' ');
            buffer.Write(vocabulary.Written(words[i]));
        }
    }
}
