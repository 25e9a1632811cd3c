using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Collects a model's n-grams one by one, in any order, for <see cref="ModelAssembly"/>.</summary>
internal sealed class NGramRows(Vocabulary vocabulary, int order, Job job)
{
    private readonly NativeList<int> rows = new(job);
    private long longerRows;

    /// <summary>Fills one row, which has room for the words and <see cref="SortedSequences.RowPayload"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static unsafe void Fill(Span<int> row, ReadOnlySpan<int> words, float probability, float backoff)
    {
        for (int i = 0; i < words.Length; i++) row[i] = words[i];
        row[words.Length - 1] = ~words[^1];
        probability = probability > Log10.Zero ? probability : Log10.Zero;
        backoff = backoff > Log10.Zero ? backoff : Log10.Zero;
        row[words.Length] = *(int*)&probability;
        row[words.Length + 1] = *(int*)&backoff;
    }

    /// <param name="words">Ids of the vocabulary, oldest first.</param>
    [MethodImpl(Hot.Loop)]
    public void Add(ReadOnlySpan<int> words, float log10Probability, float log10Backoff)
    {
        Fill(rows.Append(words.Length + SortedSequences.RowPayload), words, log10Probability, log10Backoff);
        if (words.Length > 1) longerRows++;
    }

    /// <summary>The model, named after <paramref name="path"/>. Missing prefixes and repeated n-grams get a warning.</summary>
    /// <param name="isRounded">See <see cref="BackoffModel.IsRounded"/>.</param>
    public BackoffModel Build(string path, bool isRounded)
    {
        using NativeArray<int> all = rows.Finish();
        var assembly = new ModelAssembly(path, vocabulary, order, job);
        BackoffModel model = assembly.Build(all, longerRows, isRounded);
        assembly.WarnOfRepairs();
        return model;
    }
}
