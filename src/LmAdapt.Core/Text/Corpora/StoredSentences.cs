using System.Runtime.CompilerServices;
using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>
/// The stored form of a <see cref="SentenceList"/>: tokens, lines, documents, weights, scores and original spelling. It holds
/// only the list's own sentences and words, and needs none of the files that they came from.
/// </summary>
internal static class StoredSentences
{
    // Any negative number ends a source's originals, in every release. Which one says whether its words are verbatim.
    private const int EndOfText = -1, EndOfVerbatimText = -2;

    public static void Write(StoreWriter writer, SentenceList text)
    {
        WriteTokens(writer, text);
        writer.WriteArray<int>([.. Enumerable.Range(0, text.Count).Select(i => text.Store.Lines[text.StoreIndex(i)])]);
        writer.WriteArray<double>(text.Weights);
        writer.WriteArray<double>(text.Scores);
        IGrouping<TextSource, Document>[] sources = [.. text.Documents.GroupBy(document => document.Origin.Source)];
        var numbers = new Dictionary<TextSource, int>();
        writer.Write(sources.Length);
        foreach (IGrouping<TextSource, Document> source in sources)
        {
            numbers.Add(source.Key, numbers.Count);
            writer.Write(source.Key.Name);
            writer.Write(source.Key.Path ?? "");
            WriteOriginals(writer, text, source);
        }

        writer.WriteArray<int>([.. text.Documents.SelectMany(document => new[] { numbers[document.Origin.Source], document.Origin.Line, document.First })]);
    }

    public static SentenceList Read(StoreReader reader)
    {
        Vocabulary vocabulary = reader.ReadObject<Vocabulary>();
        NativeArray<int> tokens = reader.ReadArray<int>(), lines = reader.ReadArray<int>();
        double[]? weights = ReadValues(reader, lines.Length), scores = ReadValues(reader, lines.Length);
        var sources = new List<TextSource>();
        SentenceList? text = null;
        for (int left = reader.ReadInt32(); left > 0; left--) sources.Add(ReadSource(reader, lines.Length, () => text!));
        int[] rows = reader.ReadArray<int>().ToArray();
        var documents = new StoredDocument[rows.Length / 3];
        reader.Require(documents.Length > 0 == lines.Length > 0);
        for (int k = 0; k < documents.Length; k++)
        {
            (int source, int line, int first) = (rows[3 * k], rows[(3 * k) + 1], rows[(3 * k) + 2]);
            reader.Require((uint)source < sources.Count && first < lines.Length && (k == 0 ? first == 0 : first > documents[k - 1].FirstSentence));
            documents[k] = new(sources[source], line, first);
        }

        return text = new(new(vocabulary, tokens, FindStarts(reader, tokens, lines.Length, vocabulary.Size), lines, documents), null, weights, scores);
    }

    [MethodImpl(Hot.Loop)]
    private static void WriteTokens(StoreWriter writer, SentenceList text)
    {
        double[] counts = text.WithWeights(null).CountWords(writer.Job);
        Vocabulary used = text.Vocabulary.Where(word => counts[word] > 0);
        int[] map = text.Vocabulary.MapTo(used);
        using NativeArray<int> tokens = writer.Job.Allocate<int>(text.TokenCount);
        long at = 0;
        for (int i = 0; i < text.Count; i++)
        {
            foreach (int token in text.Tokens(i)) tokens[at++] = map[token];
        }

        writer.WriteObject(used);
        writer.WriteArray(tokens);
    }

    // The sentences as they were written, by line, each after its number in the list.
    private static void WriteOriginals(StoreWriter writer, SentenceList text, IGrouping<TextSource, Document> source)
    {
        if (source.Key.Options.Normalize)
        {
            foreach ((int sentence, string original) in OriginalSpelling.OfSource(text, source.Key, source.SelectMany(document => document.Sentences), writer.Job))
            {
                writer.Write(sentence);
                writer.Write(original);
            }
        }

        writer.Write(source.Key.Options.Verbatim ? EndOfVerbatimText : EndOfText);
    }

    private static TextSource ReadSource(StoreReader reader, long sentences, Func<SentenceList> text)
    {
        string name = reader.ReadString(), path = reader.ReadString();
        var originals = new List<(int Sentence, string Text)>();
        int number = reader.ReadInt32();
        for (; number >= 0; number = reader.ReadInt32()) originals.Add((number, reader.ReadString()));
        reader.Require(originals.TrueForAll(original => original.Sentence < sentences));
        string? file = path.Length == 0 ? null : path;
        if (number == EndOfVerbatimText) return TextSource.OfLines(name, file, [], new() { Verbatim = true });
        IEnumerable<TextPiece> pieces = originals.Select(original =>
            new TextPiece(text().Line(original.Sentence), original.Text, text().Text(original.Sentence)));
        return OriginalSpelling.StandIn(name, file, originals.Count > 0 ? pieces : null);
    }

    private static double[]? ReadValues(StoreReader reader, long sentences)
    {
        NativeArray<double> values = reader.ReadArray<double>();
        reader.Require(values.Length == 0 || values.Length == sentences);
        return values.Length == 0 ? null : values.ToArray();
    }

    [MethodImpl(Hot.Loop)]
    private static NativeArray<long> FindStarts(StoreReader reader, NativeArray<int> tokens, long sentences, int words)
    {
        NativeArray<long> starts = reader.Job.Allocate<long>(sentences + 1);
        long found = 0;
        for (long at = 0; at < tokens.Length; at++)
        {
            reader.Require((uint)tokens[at] < words && found < sentences);
            if (tokens[at] == Vocabulary.End) starts[++found] = at + 1;
        }

        reader.Require(found == sentences);
        return starts;
    }
}
