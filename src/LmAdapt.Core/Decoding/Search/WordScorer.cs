using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// The language model's side of a search, in natural logarithms, with every answer remembered. A word has three ways to come
/// about, whose probabilities add up: it follows its history; it starts a new sentence; or it is unknown, and spelt by chance.
/// </summary>
internal sealed class WordScorer
{
    /// <summary>The history of an utterance's first word.</summary>
    public const int Start = 0;

    private readonly SearchOptions options;
    private readonly PrefixTree prefixes;
    private readonly LookAhead lookAhead;
    private readonly ModelStepper stepper;
    private readonly double unknownWord;
    private readonly long[] sentenceStart;
    private readonly List<History> histories = [];
    private readonly Dictionary<ModelState, int> historyOf = [];
    private readonly PairTable aheadIndex = new();
    private readonly List<float> aheads = [];
    private readonly PairTable endIndex = new();
    private readonly List<WordEnd> ends = [];

    public WordScorer(SearchModel model, PrefixTree prefixes, SearchOptions options)
    {
        this.options = options;
        this.prefixes = prefixes;
        lookAhead = new(model, prefixes);
        stepper = model.Model.CreateStepper();
        unknownWord = Log10.Power(options.UnknownWordLog10);
        sentenceStart = lookAhead.Advance([], Vocabulary.Start);

        // An utterance may be cut from the middle of a sentence.
        double whole = options.WholeSentenceShare;
        histories.Add(new(stepper.Empty, [], GoesOn: 1 - whole, Breaks: whole, Unknown: unknownWord, Ends: 1));
    }

    public int Count => aheads.Count + ends.Count;

    /// <summary>The score of a word's beginning, which stands in for the word's own until it ends.</summary>
    [MethodImpl(Hot.Inline)]
    public float Ahead(int history, int prefix)
    {
        int index = aheadIndex.Intern(history, prefix);
        if (index == aheads.Count) aheads.Add(ComputeAhead(histories[history], prefix));
        return aheads[index];
    }

    /// <summary>Takes a prefix as a whole word.</summary>
    [MethodImpl(Hot.Inline)]
    public WordEnd End(int history, int prefix)
    {
        int index = endIndex.Intern(history, prefix);
        if (index == ends.Count) ends.Add(ComputeEnd(history, prefix));
        return ends[index];
    }

    /// <summary>The score for ending the utterance, which may be in the middle of a sentence.</summary>
    public double Finish(int history)
    {
        double whole = options.WholeSentenceShare;
        return Log10.Ln((whole * histories[history].Ends) + ((1 - whole) * ClipStates.UsualSentenceEnd));
    }

    [MethodImpl(Hot.Loop)]
    private float ComputeAhead(History history, int prefix)
    {
        if (!prefixes.HasLetters(prefix)) return 0;
        double probability = (history.GoesOn * lookAhead.Probability(history.NGrams, prefix))
            + (history.Breaks * lookAhead.Probability(sentenceStart, prefix))
            + (history.Unknown * prefixes.SpellingSoFar(prefix));
        return (float)Log10.Ln(Math.Min(1, probability));
    }

    [MethodImpl(Hot.Loop)]
    private WordEnd ComputeEnd(int historyId, int prefix)
    {
        if (!prefixes.HasLetters(prefix)) return new(historyId, Vocabulary.Unknown, 0);
        History history = histories[historyId];
        double total = history.Unknown * prefixes.SpellingAsWord(prefix);

        // The likeliest capitalisation, and the likelier way to reach it, give the next history.
        Way best = default;
        foreach (WordRange range in prefixes.Ranges(prefix))
        {
            if (!prefixes.IsWholeWord(range)) continue;
            Way goingOn = Follow(history.State, history.NGrams, range.First, history.GoesOn);
            Way afterBreak = Follow(stepper.Start, sentenceStart, range.First, history.Breaks);
            total += goingOn.Probability + afterBreak.Probability;
            if (goingOn.Probability > best.Probability) best = goingOn;
            if (afterBreak.Probability > best.Probability) best = afterBreak;
        }

        int next = best.Probability > 0 ? Intern(best.Next, best.From, best.Word) : Intern(stepper.Empty, [], Vocabulary.Unknown);
        return new(next, best.Word, (float)Log10.Ln(total));
    }

    private Way Follow(ModelState state, long[] nGrams, int word, double weight)
    {
        double probability = weight * Log10.Power(stepper.Step(state, word, out ModelState next));
        return new(probability, word, next, nGrams);
    }

    private int Intern(ModelState state, long[] before, int word)
    {
        if (historyOf.TryGetValue(state, out int id)) return id;
        long[] nGrams = state.Equals(stepper.Empty) ? [] : lookAhead.Advance(before, word);
        double ends = Log10.Power(stepper.Step(state, Vocabulary.End, out _));
        double unknown = unknownWord * lookAhead.BackoffWeight(nGrams);
        histories.Add(new(state, nGrams, GoesOn: 1, Breaks: options.SentenceBreakWeight * ends, unknown, ends));
        return historyOf[state] = histories.Count - 1;
    }

    /// <param name="NGrams">The stored n-grams that the history ends with.</param>
    /// <param name="GoesOn">The weight of words that follow the history.</param>
    /// <param name="Breaks">The weight of words that start a sentence.</param>
    /// <param name="Unknown">The weight of words outside the vocabulary.</param>
    /// <param name="Ends">The probability that the sentence ends.</param>
    private sealed record History(ModelState State, long[] NGrams, double GoesOn, double Breaks, double Unknown, double Ends);

    private readonly record struct Way(double Probability, int Word, ModelState Next, long[] From);
}

/// <summary>A finished word: the history after it, its id in the vocabulary, and its score.</summary>
internal readonly record struct WordEnd(int History, int Word, float Score);
