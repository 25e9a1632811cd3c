using System.Buffers;
using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>A class n-gram (Brown et al., 1992): p(w|h) = p(class of w | classes of h) · p(w | class of w).</summary>
[Stored("class-model", 1)]
public sealed class ClassModel : LanguageModel, IStorable
{
    private readonly BackoffModel sequence;
    private readonly int[] classOf;
    private readonly double[] counts;

    // Each word's share of its class, and the log10 of that.
    private readonly double[] shares;
    private readonly double[] log10Shares;
    private readonly double total;
    private readonly NGramTrie nGrams;
    private readonly Once<BackoffModel> backoff;

    /// <param name="sequence">The n-gram of classes.</param>
    /// <param name="classOf">For each word, its class as an id of <paramref name="sequence"/>.</param>
    /// <param name="counts">Each word's smoothed count; 0 for what is never predicted.</param>
    /// <param name="nGrams">The vocabulary, and the word n-grams that the back-off form stores.</param>
    internal ClassModel(string name, BackoffModel sequence, int[] classOf, double[] counts, NGramTrie nGrams)
    {
        (Name, this.sequence, this.classOf, this.counts, this.nGrams, total) = (name, sequence, classOf, counts, nGrams, counts.Sum());
        var totals = new double[sequence.Vocabulary.Size];
        for (int word = 0; word < counts.Length; word++) totals[classOf[word]] += counts[word];
        shares = [.. counts.Select((count, word) => count > 0 ? count / totals[classOf[word]] : 0)];
        log10Shares = Array.ConvertAll(shares, Log10.Of);
        backoff = new(job => BackoffSolver.Solve(Name, nGrams, Projection.Onto(nGrams, this, job), job));
    }

    public override string Name { get; }

    public override int Order => sequence.Order;

    public override Vocabulary Vocabulary => nGrams.Vocabulary;

    public override OrderCounts NGramCount => nGrams.NGramCount;

    /// <summary>The number of classes, without the one that rare and unknown words share.</summary>
    public int ClassCount => sequence.Vocabulary.Size - Vocabulary.FirstWord;

    /// <summary>The n-gram of classes.</summary>
    internal BackoffModel Sequence => sequence;

    /// <summary>The word's class, from 1; 0 for a rare or unknown word or a marker.</summary>
    public int GetClass(string word) => Math.Max(0, classOf[Vocabulary.IdOf(word)] - Vocabulary.End);

    /// <summary>The words of a class, the most frequent first.</summary>
    public IEnumerable<string> GetWords(int number) => Enumerable.Range(Vocabulary.FirstWord, classOf.Length - Vocabulary.FirstWord)
        .Where(word => Math.Max(0, classOf[word] - Vocabulary.End) == number).OrderByDescending(word => counts[word]).Select(word => Vocabulary[word]);

    /// <summary>Exact at the stored n-grams, and approximate where it backs off.</summary>
    public override BackoffModel ToBackoff(Job job) => backoff.Get(job);

    internal static ClassModel Read(StoreReader reader, int version)
    {
        string name = reader.ReadString();
        BackoffModel sequence = reader.ReadObject<BackoffModel>();
        int[] classOf = reader.ReadArray<int>().ToArray();
        double[] counts = reader.ReadArray<double>().ToArray();
        NGramTrie nGrams = reader.ReadObject<NGramTrie>();
        reader.Require(classOf.Length == nGrams.Vocabulary.Size && counts.Length == classOf.Length && classOf.All(c => c >= 0 && c < sequence.Vocabulary.Size));
        return new(name, sequence, classOf, counts, nGrams);
    }

    [MethodImpl(Hot.Loop)]
    internal override double Log10Probability(ReadOnlySpan<int> history, int word)
    {
        // Nearly every class follows nearly every other, so Kneser-Ney's unigram of classes is flat: no distribution for words to back off to.
        if (history.IsEmpty && Order > 1) return Log10.Of(counts[word] / total);
        ReadOnlySpan<int> classes = ClassesOf(history, stackalloc int[Order]);
        return Math.Max(Log10.Zero, sequence.Log10Probability(classes, classOf[word]) + log10Shares[word]);
    }

    /// <summary>The classes of as many of the history's last words as count, in a buffer as long as the order.</summary>
    [MethodImpl(Hot.Inline)]
    internal ReadOnlySpan<int> ClassesOf(ReadOnlySpan<int> history, Span<int> buffer)
    {
        history = history.Slice(Math.Max(0, history.Length - buffer.Length + 1));
        for (int i = 0; i < history.Length; i++) buffer[i] = classOf[history[i]];
        return buffer.Slice(0, history.Length);
    }

    /// <summary>The word's probability, given that of each class.</summary>
    [MethodImpl(Hot.Inline)]
    internal double Probability(int word, float[] classes) => classes[classOf[word]] * shares[word];

    [MethodImpl(Hot.Loop)]
    internal override void Score(ReadOnlySpan<int> tokens, Span<double> log10Probabilities)
    {
        int[] classes = ArrayPool<int>.Shared.Rent(tokens.Length);
        for (int i = 0; i < tokens.Length; i++) classes[i] = classOf[tokens[i]];
        sequence.Score(classes.AsSpan(0, tokens.Length), log10Probabilities);
        for (int i = 0; i < tokens.Length; i++) log10Probabilities[i] = Math.Max(Log10.Zero, log10Probabilities[i] + log10Shares[tokens[i]]);
        ArrayPool<int>.Shared.Return(classes);
    }

    void IStorable.Write(StoreWriter writer)
    {
        writer.Write(Name);
        writer.WriteObject(sequence);
        writer.WriteArray<int>(classOf);
        writer.WriteArray<double>(counts);
        writer.WriteObject(nGrams);
    }
}
