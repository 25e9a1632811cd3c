using System.Runtime.CompilerServices;

namespace LmAdapt.Evaluation;

/// <summary>What gets a result of its own.</summary>
public enum ScoreUnit
{
    Corpus,
    Document,
    Sentence,
    Word,
}

/// <summary>How well a model predicts some text. Words and sentence ends are its tokens.</summary>
public sealed class PerplexityResult
{
    private readonly ScoreTotals totals;
    private readonly ScoreTotals shared;

    /// <param name="shared">The totals without the words that any of the compared models lacks.</param>
    internal PerplexityResult(string model, string name, ScoreTotals totals, ScoreTotals? shared = null)
    {
        Model = model;
        Name = name;
        this.totals = totals;
        this.shared = shared ?? totals;
    }

    public string Model { get; }

    /// <summary>The name of the corpus or document, or the sentence itself.</summary>
    public string Name { get; }

    /// <summary>Over the tokens that are not unknown.</summary>
    public double Perplexity => totals.Perplexity;

    /// <summary>Over the tokens that all the models of one measurement know: the figure to compare them by.</summary>
    public double SharedPerplexity => shared.Perplexity;

    /// <summary>Over all tokens, with unknown words scored as <c>&lt;unk&gt;</c>.</summary>
    public double PerplexityWithOov => Math.Pow(10, -(totals.Known + totals.Unknown) / (Words + Sentences));

    /// <summary>Of the tokens that are not unknown.</summary>
    public double Log10Probability => totals.Known;

    public long Sentences => totals.Sentences;

    /// <summary>Unknown ones included, sentence ends not.</summary>
    public long Words => totals.Words;

    public long Oov => totals.Oov;
}

/// <summary>The score of one word or sentence end.</summary>
public sealed class WordScore
{
    internal WordScore(string word, double log10Probability, bool oov, string document, int line) =>
        (Word, Log10Probability, Oov, Document, Line) = (word, log10Probability, oov, document, line);

    public string Word { get; }

    public double Log10Probability { get; }

    /// <summary>Whether the word is unknown, and so left out of the headline perplexity.</summary>
    public bool Oov { get; }

    public string Document { get; }

    public int Line { get; }
}

internal readonly record struct ScoreTotals(double Known, double Unknown, long Sentences, long Words, long Oov)
{
    public double Perplexity => Math.Pow(10, -Known / (Words + Sentences - Oov));

    /// <summary>The totals of one sentence, from its tokens as the text's ids and their scores.</summary>
    [MethodImpl(Hot.Inline)]
    public static ScoreTotals Of(ReadOnlySpan<int> tokens, ReadOnlySpan<double> scores, bool[] isOov)
    {
        double known = 0;
        double unknown = 0;
        int oov = 0;
        for (int i = 0; i < tokens.Length; i++)
        {
            if (!isOov[tokens[i]])
            {
                known += scores[i];
                continue;
            }

            unknown += scores[i];
            oov++;
        }

        return new(known, unknown, 1, tokens.Length - 1, oov);
    }

    public static ScoreTotals operator +(ScoreTotals a, ScoreTotals b) =>
        new(a.Known + b.Known, a.Unknown + b.Unknown, a.Sentences + b.Sentences, a.Words + b.Words, a.Oov + b.Oov);
}
