using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Reads ARPA files leniently, with entries in any order. Memory follows what the file holds, never what its header claims.</summary>
internal sealed class ArpaReader(string path, Job job)
{
    // A header may claim any number of words, so room is made in advance for this many at most.
    private const int MostWordsOnTrust = 500_000;

    // Sorting so many words leaves tens of megabytes behind, which the n-grams, in native memory, could not use.
    private const int WordsWorthCollecting = 200_000;

    private readonly ArpaSections sections = new(path, job);
    private readonly long[] entries = new long[NGramTrie.MaxOrder + 1];
    private WordTable spellings = new();
    private ArpaChunk? waiting;

    public BackoffModel Read()
    {
        using IEnumerator<ArpaChunk> chunks = sections.Read().GetEnumerator();
        waiting = chunks.MoveNext() ? chunks.Current : null;
        spellings = new((int)Math.Min(sections.Declared[0].Count, MostWordsOnTrust));
        using NativeArray<int> unigrams = ReadUnigrams(Section(1, chunks));
        Vocabulary vocabulary = NumberWords(unigrams, out int[] ids);
        if (vocabulary.Size > WordsWorthCollecting) Machine.ReturnGarbage();
        int order = sections.Declared.Count;
        using var assembly = new LevelAssembly(path, vocabulary, order, unigrams.Slice(0, (int)unigrams.Length), job);
        for (int length = 2; length <= order; length++)
        {
            assembly.BeginLevel();
            ReadLevel(Section(length, chunks), ids, assembly);
            assembly.EndLevel();
        }

        CheckCounts();
        return assembly.Finish();
    }

    private IEnumerable<ArpaChunk> Section(int length, IEnumerator<ArpaChunk> chunks)
    {
        while (waiting?.Order == length)
        {
            yield return waiting;
            waiting = chunks.MoveNext() ? chunks.Current : null;
        }
    }

    private NativeArray<int> ReadUnigrams(IEnumerable<ArpaChunk> chunks)
    {
        var rows = new NativeList<int>(job);
        var parser = new ArpaEntryParser(path);
        foreach (ArpaChunk chunk in chunks)
        {
            using (chunk.Block) parser.Parse(chunk, spellings, null);
            rows.Add(parser.Rows);
            entries[1] += parser.Entries;
        }

        return rows.Finish();
    }

    // Turns the rows' numbers of spellings into the vocabulary's ids.
    [MethodImpl(Hot.Loop)]
    private Vocabulary NumberWords(NativeArray<int> unigrams, out int[] ids)
    {
        var builder = new VocabularyBuilder(spellings.Count);
        ids = new int[spellings.Count];
        for (int i = 0; i < ids.Length; i++) ids[i] = builder.AddVerbatim(spellings[i]);
        Vocabulary vocabulary = builder.Build(out int[] finalIds, isClosed: Array.IndexOf(ids, Vocabulary.Unknown) < 0);
        for (int i = 0; i < ids.Length; i++) ids[i] = finalIds[ids[i]];
        for (long row = 0; row < unigrams.Length; row += 1 + SortedSequences.RowPayload) unigrams[row] = ~ids[~unigrams[row]];
        return vocabulary;
    }

    private void ReadLevel(IEnumerable<ArpaChunk> chunks, int[] ids, LevelAssembly assembly) => OrderedPipeline.Run(
        chunks,
        () => new Worker(new(path)),
        (chunk, worker) =>
        {
            using (chunk.Block) worker.Parser.Parse(chunk, spellings, ids);
            assembly.FindHistories(worker.Parser.Rows, worker.Histories());
        },
        (chunk, worker) =>
        {
            assembly.Add(worker.Parser.Rows, worker.Histories());
            entries[chunk.Order] += worker.Parser.Entries;
        },
        job);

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

    private sealed record Worker(ArpaEntryParser Parser)
    {
        private long[] histories = [];

        /// <summary>Room for the history of each entry that the parser holds.</summary>
        public Span<long> Histories()
        {
            if (histories.Length < Parser.Entries) histories = new long[2 * Parser.Entries];
            return histories.AsSpan(0, Parser.Entries);
        }
    }
}
