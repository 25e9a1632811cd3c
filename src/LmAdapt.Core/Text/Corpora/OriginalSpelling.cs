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

            var finder = new LineFinder(text, written);
            foreach (int sentence in line)
            {
                string? original = finder.Find(sentence);
                if (original is null)
                {
                    job.Warn($"{source.Path ?? source.Name}: The file has changed or gone since it was read, "
                        + "so some sentences keep their normalised spelling.");
                }

                yield return (sentence, original ?? text.Text(sentence));
            }
        }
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

    /// <summary>Finds sentences, in the order of their store, among the pieces of one line. A whole talk may stand on it.</summary>
    private sealed class LineFinder(SentenceList text, List<TextPiece> written)
    {
        private Dictionary<string, List<int>>? placesOfTokens;
        private int lastIndex = -1, lastPlace, next;

        public string? Find(int sentence)
        {
            string tokens = text.Text(sentence);

            // "No." and "No!" have the same tokens, so the sentence's place in its line is tried first.
            int place = PlaceInLine(sentence);
            bool isInPlace = place + 1 >= next && place < written.Count && written[place].Tokens == tokens;
            int found = isInPlace ? place : Search(tokens);
            if (found < 0) return null;
            next = found + 1;
            return written[found].Original.Trim();
        }

        /// <summary>Counts back to the start of the line, or only as far as the sentence before, whose place is known.</summary>
        private int PlaceInLine(int sentence)
        {
            NativeArray<int> lines = text.Store.Lines;
            int index = text.StoreIndex(sentence), start = index;
            while (start > Math.Max(0, lastIndex) && lines[start] > 0 && Math.Abs(lines[start - 1]) == text.Line(sentence)) start--;
            lastPlace = index - start + (start == lastIndex ? lastPlace : 0);
            lastIndex = index;
            return lastPlace;
        }

        /// <summary>The next piece with these tokens, or else the first; -1 if there is none.</summary>
        private int Search(string tokens)
        {
            placesOfTokens ??= Enumerable.Range(0, written.Count)
                .GroupBy(place => written[place].Tokens)
                .ToDictionary(same => same.Key, same => same.ToList());
            if (!placesOfTokens.TryGetValue(tokens, out List<int>? places)) return -1;
            int at = places.BinarySearch(next);
            if (at < 0) at = ~at;
            return places[at < places.Count ? at : 0];
        }
    }
}
