using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>Anything that gives a word a probability after a history. Models are immutable and safe to share between threads.</summary>
public abstract class LanguageModel
{
    private protected LanguageModel()
    {
    }

    /// <summary>What the model is, or the file that it came from.</summary>
    public abstract string Name { get; }

    /// <summary>The length of the longest n-gram: one more than the words of history that matter.</summary>
    public abstract int Order { get; }

    public abstract Vocabulary Vocabulary { get; }

    /// <summary>The number of n-grams of each length that the model stores, or would store in an ARPA file.</summary>
    public abstract OrderCounts NGramCount { get; }

    /// <summary>Whether a score depends on the earlier sentences of its document. <see cref="Score"/> then gets one whole document at a time.</summary>
    internal virtual bool HasMemory => false;

    /// <summary>The sets of n-grams that the model or its parts store. A merge is exact at these.</summary>
    internal virtual IEnumerable<NGramTrie> StoredNGrams => [];

    /// <summary>log10 of the probability of a word after some words, oldest first. Write <c>&lt;s&gt;</c> for a sentence's start.</summary>
    public double GetLog10Probability(string word, params string[] history) =>
        Log10Probability([.. history.Select(Vocabulary.IdOf)], Vocabulary.IdOf(word));

    /// <summary>A way through the model one word at a time, for one thread.</summary>
    public virtual ModelStepper CreateStepper() => new HistoryStepper(this);

    /// <summary>The model as one back-off model, as decoders need it.</summary>
    public abstract BackoffModel ToBackoff(Job job);

    public override string ToString() => Name;

    /// <summary>The history is oldest first, starts with <see cref="Vocabulary.Start"/> if it reaches back that far, and may be too long.</summary>
    internal abstract double Log10Probability(ReadOnlySpan<int> history, int word);

    /// <summary>Scores whole sentences: each is its words and <see cref="Vocabulary.End"/>, and its start is implied.</summary>
    internal virtual void Score(ReadOnlySpan<int> tokens, Span<double> log10Probabilities)
    {
        var history = new int[tokens.Length + 1];
        history[0] = Vocabulary.Start;
        for (int i = 0, length = 1; i < tokens.Length; i++)
        {
            log10Probabilities[i] = Log10Probability(history.AsSpan(0, length), tokens[i]);
            history[length++] = tokens[i];
            if (tokens[i] == Vocabulary.End) length = 1;
        }
    }

    /// <summary>The model at the start of a document. Its caches, if any, join <paramref name="caches"/> for the caller to feed.</summary>
    internal virtual LanguageModel BeginDocument(List<CacheState> caches) => this;

    /// <summary>Says that so many tokens are about to be scored, so that a model can make ready where that pays.</summary>
    internal virtual void Expect(long tokens, Job job)
    {
    }

    /// <summary>The same model if it sums to 1 after every history; otherwise, with a warning, one that does. Derive only from this.</summary>
    internal virtual LanguageModel Normalized(Job job) => this;
}
