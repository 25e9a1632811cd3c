using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>An n-gram model as an ARPA file holds it: stored probabilities, and a weight for backing off from each history.</summary>
[Stored("backoff-model", Packed)]
public sealed class BackoffModel : LanguageModel, IVersioned
{
    /// <summary>What a closed vocabulary's unknown words score, as in KenLM.</summary>
    internal const float ClosedUnknown = -100;

    // Whoever rounds a model's values wants a small file, so its n-grams are then packed too.
    private const int Plain = 1, Packed = 2;

    // Indexing an n-gram costs about a hundredth of what the index saves on a token.
    private const int NGramsIndexedPerToken = 100;

    private readonly Once<BackoffModel> normalized;
    private readonly Once<double[]> marginal;

    /// <param name="isNormalized">Whether the model sums to 1 by construction. Otherwise that is checked before anything is derived from it.</param>
    internal BackoffModel(string name, NGramTrie trie, NativeArray<float> probabilities, NativeArray<float> backoffs, bool isNormalized = true)
        : this(name, trie, new ScoreArray(probabilities), new ScoreArray(backoffs), isNormalized)
    {
        if (trie.Vocabulary.IsClosed) probabilities[NGramTrie.Unigram(Vocabulary.Unknown)] = ClosedUnknown;
    }

    private BackoffModel(string name, NGramTrie trie, ScoreArray probabilities, ScoreArray backoffs, bool isNormalized)
    {
        (Name, Trie, Probabilities, Backoffs, IsKnownNormalized) = (name, trie, probabilities, backoffs, isNormalized);
        normalized = new(job => Rescaling.Renormalize(this, job));
        marginal = new(job => StationaryDistribution.OfWords(this, job));
        Index = new(job => new(trie, trie.Order, job));
    }

    public override string Name { get; }

    public override int Order => Trie.Order;

    public override Vocabulary Vocabulary => Trie.Vocabulary;

    public override OrderCounts NGramCount => Trie.NGramCount;

    internal NGramTrie Trie { get; }

    /// <summary>log10 p(w|h) for each node hw. Whatever is stored for <c>&lt;s&gt;</c> as the word, it is never predicted.</summary>
    internal ScoreArray Probabilities { get; }

    /// <summary>log10 of the back-off weight of each node below the top order.</summary>
    internal ScoreArray Backoffs { get; }

    /// <summary>Speeds up look-ups, and is made once there are enough of them.</summary>
    internal Once<ChildIndex> Index { get; }

    internal bool IsKnownNormalized { get; }

    /// <summary>Whether the model's file format rounds its values, so that nobody expects it to sum to 1 exactly.</summary>
    internal bool IsRounded { get; init; }

    /// <summary>What the model's file stated for the unigram <c>&lt;s&gt;</c>. It is never used to score, but binary formats carry it on.</summary>
    internal float StatedStart { get; set; } = Log10.Zero;

    internal override IEnumerable<NGramTrie> StoredNGrams => [Trie];

    int IVersioned.Version => Probabilities.IsQuantized ? Packed : Plain;

    public override ModelStepper CreateStepper() => new BackoffStepper(this);

    public override BackoffModel ToBackoff(Job job) => this;

    internal static BackoffModel Read(StoreReader reader, int version)
    {
        string name = reader.ReadString();
        bool isNormalized = reader.ReadBoolean();
        NGramTrie trie = version == Plain ? reader.ReadObject<NGramTrie>() : reader.ReadObject<PackedTrie>().Trie;
        return new(name, trie, ScoreArray.Read(reader, trie, trie.NodeCount), ScoreArray.Read(reader, trie, trie.HistoryCount), isNormalized);
    }

    /// <summary>The model to derive others from: <see cref="LanguageModel.Normalized"/>, as one back-off model.</summary>
    internal static BackoffModel Prepare(LanguageModel model, Job job) => model.Normalized(job).ToBackoff(job);

    internal override LanguageModel Normalized(Job job)
    {
        BackoffModel result = IsKnownNormalized ? this : normalized.Get(job);
        if (result == this) return this;
        if (IsRounded || Probabilities.IsQuantized)
        {
            job.Detail($"{Name}: The model's format rounds its values, so a renormalised copy is used.");
            return result;
        }

        job.Warn($"{Name}: The model does not sum to 1 after every history, so a renormalised copy is used. "
            + "Test-LanguageModel -Detailed shows how far it is off.");
        return result;
    }

    /// <summary>How often a normalised model says each word in the long run. These are not its unigram probabilities.</summary>
    internal double[] Marginal(Job job) => marginal.Get(job);

    /// <summary>The model with every value above the unigrams rounded to one of 2^<paramref name="bits"/>.</summary>
    internal BackoffModel Quantize(int bits, Job job) =>
        new(Name, Trie, Probabilities.Quantize(Trie, bits, job), Backoffs.Quantize(Trie, bits, job), isNormalized: false);

    /// <summary>The same model under another name.</summary>
    internal BackoffModel Named(string name) =>
        new(name, Trie, Probabilities, Backoffs, IsKnownNormalized) { IsRounded = IsRounded, StatedStart = StatedStart };

    /// <summary>log10 p(w|h') for the node hw: what the word would get without the history's oldest word.</summary>
    [MethodImpl(Hot.Inline)]
    internal double Lower(IntegerArray suffixes, long history, long node, int historyLength)
    {
        long suffix = suffixes[node];
        return suffix >= Trie.LevelStart(historyLength) ? Probabilities[suffix] : LowerAcrossGap(suffixes, history, suffix);
    }

    [MethodImpl(Hot.Loop)]
    internal override double Log10Probability(ReadOnlySpan<int> history, int word)
    {
        double backoff = 0;
        for (int length = Math.Min(history.Length, Order - 1); length > 0; length--)
        {
            long context = Trie.Find(history.Slice(history.Length - length));
            if (context == NGramTrie.None) continue;
            long node = Trie.FindChild(context, word);
            if (node != NGramTrie.None) return backoff + Probabilities[node];
            backoff += Backoffs[context];
        }

        return backoff + Probabilities[NGramTrie.Unigram(word)];
    }

    /// <summary>Works through a batch one order at a time: the n-gram found at one token is the next token's history.</summary>
    [MethodImpl(Hot.Loop)]
    internal override void Score(ReadOnlySpan<int> tokens, Span<double> log10Probabilities)
    {
        const int Batch = 512;
        Span<long> nodes = stackalloc long[Batch], histories = stackalloc long[Batch], longest = stackalloc long[Batch];
        // The node of each length that ends just before the batch.
        Span<long> carried = stackalloc long[Order];
        for (int begin = 0; begin < tokens.Length; begin += Batch)
        {
            ReadOnlySpan<int> words = tokens.Slice(begin, Math.Min(Batch, tokens.Length - begin));
            Span<double> scores = log10Probabilities.Slice(begin, words.Length);
            for (int i = 0; i < words.Length; i++) (longest[i], scores[i]) = (nodes[i] = NGramTrie.Unigram(words[i]), 0);
            for (int length = 1; length < Order; length++)
            {
                long atStart = length == 1 ? NGramTrie.Unigram(Vocabulary.Start) : NGramTrie.None, previous = begin == 0 ? atStart : carried[length];
                for (int i = 0; i < words.Length; i++)
                {
                    long next = words[i] == Vocabulary.End ? atStart : nodes[i];
                    histories[i] = nodes[i] = previous;
                    previous = next;
                }

                carried[length] = previous;
                Trie.FindChildren(nodes.Slice(0, words.Length), words, Index.Known);
                for (int i = 0; i < words.Length; i++)
                {
                    if (nodes[i] != NGramTrie.None) (longest[i], scores[i]) = (nodes[i], 0);
                    else if (histories[i] != NGramTrie.None) scores[i] += Backoffs[histories[i]];
                }
            }

            for (int i = 0; i < words.Length; i++) Probabilities.Prefetch(longest[i]);
            for (int i = 0; i < words.Length; i++) scores[i] += Probabilities[longest[i]];
        }
    }

    internal override void Expect(long tokens, Job job)
    {
        if (tokens * NGramsIndexedPerToken > Trie.NodeCount) Index.Get(job);
    }

    void IStorable.Write(StoreWriter writer)
    {
        writer.Write(Name);
        writer.Write(IsKnownNormalized);
        writer.WriteObject(Probabilities.IsQuantized ? new PackedTrie(Trie) : Trie);
        Probabilities.Write(writer);
        Backoffs.Write(writer);
    }

    // Pruned models lack some suffixes: the word then backs off through every stored history longer than the suffix's own.
    private double LowerAcrossGap(IntegerArray suffixes, long history, long suffix)
    {
        double score = Probabilities[suffix];
        for (long floor = Trie.LevelStart(Trie.LengthOf(suffix)); (history = suffixes[history]) >= floor;) score += Backoffs[history];
        return score;
    }
}
