using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Reads ARPA files leniently, with entries in any order. Memory follows what the file holds, never what its header claims.</summary>
internal sealed class ArpaReader(string path, Job job)
{
    private readonly ArpaSections sections = new(path, job);
    private readonly WordTable spellings = new();
    private readonly NativeList<int> rows = new(job);
    private readonly long[] entries = new long[NGramTrie.MaxOrder + 1];

    public BackoffModel Read()
    {
        using IEnumerator<ArpaChunk> chunks = sections.Read().GetEnumerator();
        var unigrams = new List<int>();
        var parser = new ArpaEntryParser(path);
        bool hasMore;
        while ((hasMore = chunks.MoveNext()) && chunks.Current.Order == 1)
        {
            using (chunks.Current.Block) parser.Parse(chunks.Current, spellings, null);
            unigrams.AddRange(parser.Rows.ToArray());
            entries[1] += parser.Entries;
        }

        Vocabulary vocabulary = AddUnigrams(unigrams, out int[] ids);
        OrderedPipeline.Run(
            Remaining(),
            () => new ArpaEntryParser(path),
            (chunk, worker) =>
            {
                using (chunk.Block) worker.Parse(chunk, spellings, ids);
            },
            (chunk, worker) =>
            {
                rows.Add(worker.Rows);
                entries[chunk.Order] += worker.Entries;
            },
            job);
        CheckCounts();
        return Assemble(vocabulary);

        IEnumerable<ArpaChunk> Remaining()
        {
            for (; hasMore; hasMore = chunks.MoveNext()) yield return chunks.Current;
        }
    }

    [MethodImpl(Hot.Loop)]
    private Vocabulary AddUnigrams(List<int> unigrams, out int[] ids)
    {
        var builder = new VocabularyBuilder();
        ids = new int[spellings.Count];
        for (int i = 0; i < ids.Length; i++) ids[i] = builder.Add(spellings[i]);
        Vocabulary vocabulary = builder.Build(out int[] finalIds, isClosed: Array.IndexOf(ids, Vocabulary.Unknown) < 0);
        for (int i = 0; i < ids.Length; i++) ids[i] = finalIds[ids[i]];
        Span<int> target = rows.Append(unigrams.Count);
        for (int i = 0; i < target.Length; i++) target[i] = i % (1 + SortedSequences.RowPayload) == 0 ? ~ids[~unigrams[i]] : unigrams[i];
        return vocabulary;
    }

    private void CheckCounts()
    {
        for (int order = 1; order <= sections.Declared.Count; order++)
        {
            (long count, long line) = sections.Declared[order - 1];
            if (count == entries[order]) continue;
            throw new LmAdaptException("ArpaCountMismatch", $"The header promises {count} {order}-grams, but the file has {entries[order]}. Mend the count, or export the model again.", path, line);
        }

        if (entries[1] == 0) throw new LmAdaptException("InvalidArpa", "The model has no unigrams. Export it again.", path, sections.Declared[0].Line);
    }

    private BackoffModel Assemble(Vocabulary vocabulary)
    {
        using NativeArray<int> all = rows.Finish();
        using var sorted = new SortedSequences(all, areRows: true, sections.Declared.Count, vocabulary, job);
        NativeArray<float> probabilities = job.Allocate<float>(sorted.NodeCount), backoffs = job.Allocate<float>(sorted.HistoryCount);
        using NativeArray<bool> isGiven = job.Allocate<bool>(sorted.NodeCount);
        NGramTrie trie = sorted.BuildTrie(new Values(all, probabilities, backoffs, isGiven));
        var model = new BackoffModel(Path.GetFileName(path), trie, probabilities, backoffs, isNormalized: false);
        foreach (int marker in (int[])[Vocabulary.Start, Vocabulary.End])
        {
            if (isGiven[NGramTrie.Unigram(marker)]) continue;
            probabilities[NGramTrie.Unigram(marker)] = Log10.Zero;
            job.Warn($"{path}: The model lacks {Vocabulary.Markers[marker]}, which was added with probability 0.");
        }

        // Some toolkits give <s> a probability of 1, but it is never predicted.
        probabilities[NGramTrie.Unigram(Vocabulary.Start)] = Log10.Zero;
        long filled = FillPrefixes(model, probabilities, isGiven);
        if (filled > 0) job.Warn($"{path}: {filled} prefixes of longer n-grams are missing, and were added with their backed-off probabilities.");
        long repeats = entries.Skip(2).Sum() + filled - (trie.NodeCount - trie.LevelStart(2));
        if (repeats > 0) job.Warn($"{path}: {repeats} entries repeat an n-gram. The last of each is used.");
        return model;
    }

    [MethodImpl(Hot.Loop)]
    private long FillPrefixes(BackoffModel model, NativeArray<float> probabilities, NativeArray<bool> isGiven)
    {
        long filled = 0;
        for (long node = model.Trie.LevelStart(2); node < model.Trie.HistoryCount; node++)
        {
            if (isGiven[node]) continue;
            job.Cancellation.ThrowIfCancellationRequested();
            int[] ngram = model.Trie.NGram(node);
            probabilities[node] = (float)Math.Min(0, model.Backoffs[model.Trie.Parent(node)] + model.Log10Probability(ngram.AsSpan(1, ngram.Length - 2), ngram[^1]));
            filled++;
        }

        return filled;
    }

    private readonly unsafe struct Values(NativeArray<int> rows, NativeArray<float> probabilities, NativeArray<float> backoffs, NativeArray<bool> isGiven) : ISequenceSink
    {
        [MethodImpl(Hot.Inline)]
        public void Add(ReadOnlySpan<long> path, long position)
        {
            var payload = (float*)(rows.Pointer + position + path.Length);
            long node = path[^1];
            (probabilities[node], isGiven[node]) = (payload[0], true);
            if (node < backoffs.Length) backoffs[node] = payload[1];
        }
    }
}
