using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

/// <summary>Small transcripts for tests.</summary>
internal static class Transcripts
{
    public static Transcript Read(string name, string content, TranscriptFormat format = default)
    {
        using var folder = new TempFolder();
        return TranscriptFile.Read([folder.Write(name, content)], new Job(), format);
    }

    public static Transcript Read(string name, string content, TranscriptReadOptions options, List<string> warnings)
    {
        using var folder = new TempFolder();
        return TranscriptFile.Read([folder.Write(name, content)], options, new Job { OnWarning = warnings.Add });
    }

    /// <summary>The sentences that the file gives where text is expected.</summary>
    public static string[] ReadAsCorpus(string name, string content)
    {
        using var folder = new TempFolder();
        return Transcript.Of(Corpus.FromFiles([folder.Write(name, content)]), new Job()).Texts();
    }

    /// <summary>An utterance for each line, with the ids t_1, t_2 and so on.</summary>
    public static Transcript Of(params IEnumerable<string> lines) =>
        new("lines", lines.Select((line, i) => new Utterance(FormattableString.Invariant($"t_{i + 1}"), Utterance.Split(line))));

    public static string[] Texts(this Transcript transcript) => [.. transcript.Utterances.Select(utterance => utterance.Text)];

    public static string[] RandomWords(SeededRandom random, int count, int types) => [.. Enumerable.Range(0, count).Select(_ => "w" + random.Next(types))];

    /// <summary>The words with about <paramref name="rate"/> of them dropped, replaced or followed by another.</summary>
    public static string[] Garble(IEnumerable<string> words, double rate, SeededRandom random, int types) => [.. words.SelectMany(word =>
        random.NextDouble() >= rate ? [word] : random.Next(3) switch { 0 => [], 1 => RandomWords(random, 1, types), _ => (string[])[word, .. RandomWords(random, 1, types)] })];
}
