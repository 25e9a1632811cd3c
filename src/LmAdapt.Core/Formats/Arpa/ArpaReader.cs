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
        for (int i = 0; i < ids.Length; i++) ids[i] = builder.AddVerbatim(spellings[i]);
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
        var assembly = new ModelAssembly(path, vocabulary, sections.Declared.Count, job);
        BackoffModel model = assembly.Build(all, entries.Skip(2).Sum(), isRounded: false);
        assembly.WarnOfRepairs();
        return model;
    }
}
