namespace LmAdapt.Text;

/// <summary>Unites selections from one pool.</summary>
internal static class CorpusUnion
{
    /// <summary>
    /// Each sentence that any part has, once, by file and line. Sentences are the same if their file, line and words are, so
    /// parts that were stored apart unite too. The first part that has a sentence gives its weight and score.
    /// </summary>
    public static Corpus Of(IReadOnlyList<Corpus> corpora, Job job)
    {
        if (corpora.Count == 0) throw CorpusReader.Empty(null);
        SentenceList[] parts = [.. corpora.Select(corpus => corpus.Read(job))];
        SentenceList all = SentenceList.Concatenate(parts, job);
        var files = new Dictionary<string, int>();
        var places = new (int File, int Line)[all.Count];
        foreach (Document document in all.Documents)
        {
            files.TryAdd(CorpusOutput.FileOf(document), files.Count);
            foreach (int i in document.Sentences) places[i] = (files[CorpusOutput.FileOf(document)], all.Line(i));
        }

        int[] partOf = [.. parts.SelectMany((part, k) => Enumerable.Repeat(k, part.Count))];
        var kept = new List<int>();
        foreach (IGrouping<(int, int), int> line in Enumerable.Range(0, all.Count).OrderBy(i => places[i]).GroupBy(i => places[i]))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            // One line can say the same sentence twice: it then counts as often as in the part that has it most.
            kept.AddRange(line.Count() == 1 ? line
                : line.GroupBy(all.Text).SelectMany(same => same.GroupBy(i => partOf[i]).OrderByDescending(own => own.Count()).First()));
        }

        return new(FormattableString.Invariant($"union of {parts.Length} corpora"), Rebuild(all.Select(kept), job));
    }

    // The parts' sentences interleave, so each document is in many pieces until they get a store of their own.
    private static SentenceList Rebuild(SentenceList text, Job job)
    {
        var store = new TokenStoreBuilder(job);
        int[] map = store.AddWordsOf(text);
        foreach (IGrouping<string, Document> file in text.Documents.GroupBy(CorpusOutput.FileOf))
        {
            job.Progress("Joining corpora");
            TextSource source = SourceOf(text, [.. file], job);
            int documentLine = -1;
            foreach (Document piece in file)
            {
                if (piece.Origin.Line != documentLine) store.StartDocument(source, documentLine = piece.Origin.Line);
                foreach (int i in piece.Sentences)
                {
                    store.AddSentence(text.Tokens(i).Length, text.Line(i), text.StartsParagraph(i));
                    store.AddTokens(text.Tokens(i), map);
                }
            }
        }

        return new(store.Build(), null, text.Weights, text.Scores);
    }

    private static TextSource SourceOf(SentenceList text, Document[] pieces, Job job)
    {
        TextSource first = pieces[0].Origin.Source;
        if (pieces.All(piece => piece.Origin.Source == first) || !pieces.Any(piece => piece.Origin.Source.Options.Normalize)) return first;
        SentenceList own = text.Select([.. pieces.SelectMany(piece => piece.Sentences)]);
        return OriginalSpelling.StandIn(first.Name, first.Path, [.. OriginalSpelling.Of(own, job).Select((original, i) => new TextPiece(own.Line(i), original, own.Text(i)))]);
    }
}
