using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Finds sentences as they were written before normalisation. A corpus keeps only word ids, so its sources are read again.</summary>
internal static class OriginalSpelling
{
    private static readonly ConditionalWeakTable<TextSource, IEnumerable<TextPiece>> Remembered = new();

    /// <summary>A source that stands for a file without reading it. <paramref name="pieces"/>, by line, are its normalised sentences; null if it had none.</summary>
    public static TextSource StandIn(string name, string? path, IEnumerable<TextPiece>? pieces)
    {
        var source = TextSource.OfLines(name, path, [], new() { Normalize = pieces is not null });
        if (pieces is not null) Remembered.Add(source, pieces);
        return source;
    }

    /// <summary>Every sentence of the list, in its order. Where the sentences follow their files, none is held in memory.</summary>
    public static IEnumerable<string> Of(SentenceList text, Job job)
    {
        IReadOnlyList<Document> documents = text.Documents;
        var early = new Dictionary<int, string>();
        var readers = documents.GroupBy(document => document.Origin.Source).ToDictionary(
            source => source.Key, source => OfSource(text, source.Key, source.SelectMany(document => document.Sentences), job).GetEnumerator());
        try
        {
            foreach (Document document in documents)
            {
                IEnumerator<(int Sentence, string Original)> reader = readers[document.Origin.Source];
                foreach (int sentence in document.Sentences)
                {
                    while (!early.ContainsKey(sentence) && reader.MoveNext()) early.Add(reader.Current.Sentence, reader.Current.Original);
                    yield return early[sentence];
                    early.Remove(sentence);
                }
            }
        }
        finally
        {
            foreach (IDisposable reader in readers.Values) reader.Dispose();
        }
    }

    /// <summary>Some sentences of one source, by their lines. One that is no longer there comes as its tokens, with a warning.</summary>
    public static IEnumerable<(int Sentence, string Original)> OfSource(SentenceList text, TextSource source, IEnumerable<int> sentences, Job job)
    {
        if (!source.Options.Normalize) return sentences.Select(sentence => (sentence, text.Text(sentence)));
        return Match(text, source, sentences.OrderBy(text.Line).ThenBy(text.StoreIndex).GroupBy(text.Line), job);
    }

    private static IEnumerable<(int, string)> Match(SentenceList text, TextSource source, IEnumerable<IGrouping<int, int>> lines, Job job)
    {
        using IEnumerator<TextPiece> pieces =
            (Remembered.TryGetValue(source, out IEnumerable<TextPiece>? known) ? known : source.ReadPieces(job)).GetEnumerator();
        bool more = Advance(pieces);
        foreach (IGrouping<int, int> line in lines)
        {
            var written = new List<TextPiece>();
            for (; more && pieces.Current.Line <= line.Key; more = Advance(pieces))
            {
                if (pieces.Current.Line == line.Key) written.Add(pieces.Current with { Tokens = VocabularyBuilder.Compose(pieces.Current.Tokens) });
            }

            int next = 0;
            foreach (int sentence in line)
            {
                string tokens = text.Text(sentence);
                int found = Find(written, tokens, next, PlaceInLine(text, sentence, written.Count));
                if (found < 0) job.Warn($"{source.Path ?? source.Name}: The file has changed or gone since it was read, so some sentences keep their normalised spelling.");
                else next = found + 1;
                yield return (sentence, found < 0 ? tokens : written[found].Original.Trim());
            }
        }
    }

    // "No." and "No!" have the same tokens, so the sentence's place in its line is tried first.
    private static int Find(List<TextPiece> written, string tokens, int next, int place)
    {
        if (place < written.Count && written[place].Tokens == tokens) return place;
        int found = written.FindIndex(next, piece => piece.Tokens == tokens);
        return found >= 0 ? found : written.FindIndex(piece => piece.Tokens == tokens);
    }

    private static int PlaceInLine(SentenceList text, int sentence, int most)
    {
        int index = text.StoreIndex(sentence), place = 0;
        while (place < Math.Min(index, most) && text.Store.Lines[index - place] > 0 && Math.Abs(text.Store.Lines[index - place - 1]) == text.Line(sentence)) place++;
        return place;
    }

    private static bool Advance(IEnumerator<TextPiece> pieces)
    {
        try
        {
            return pieces.MoveNext();
        }
        catch (LmAdaptException)
        {
            // The caller warns of each sentence that it then fails to find.
            return false;
        }
    }
}
