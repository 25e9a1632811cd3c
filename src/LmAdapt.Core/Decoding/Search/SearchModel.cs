using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>A language model, checked against the tokens and with the tables that all of its searches share.</summary>
internal sealed class SearchModel
{
    // Shares of the model's probability that lie on words which the tokens can spell.
    private const double UselessBelow = 0.5;
    private const double DoubtfulBelow = 0.9;

    // The unigram probabilities of all words before each id.
    private readonly double[] cumulative;

    [MethodImpl(Hot.Loop)]
    public SearchModel(LanguageModel model, TokenSet tokens, Job job)
    {
        Model = model;
        Vocabulary = model.Vocabulary;
        Guide = model.HasMemory ? null : model.ToBackoff(job);
        if (model.HasMemory) job.Warn($"{model.Name}: The cache stays empty while decoding. To adapt to a talk, use Invoke-AdaptiveRecognition.");

        cumulative = new double[Vocabulary.Size + 1];
        for (int word = Vocabulary.FirstWord; word < Vocabulary.Size; word++)
        {
            cumulative[word + 1] = cumulative[word] + Log10.Power((Guide ?? model).Log10Probability([], word));
        }

        Spelling = SpellingModel.Of(Vocabulary);
        CheckScript(tokens, job);
        if (Case != tokens.Case) Guess.Safe(job, model.Name, "The model's case is not the tokens', so words are matched in either case.");
    }

    public LanguageModel Model { get; }

    public Vocabulary Vocabulary { get; }

    /// <summary>The model's n-grams, for looking ahead; null if it has no fixed ones.</summary>
    public BackoffModel? Guide { get; }

    public LetterCase Case => Spelling.Case;

    public SpellingModel Spelling { get; }

    [MethodImpl(Hot.Inline)]
    public double UnigramMass(WordRange range) => cumulative[range.End] - cumulative[range.First];

    [MethodImpl(Hot.Inline)]
    private static bool IsKnownAscii(ReadOnlySpan<byte> word, bool[] isKnown)
    {
        foreach (byte value in word)
        {
            if (value >= isKnown.Length || !isKnown[value]) return false;
        }

        return true;
    }

    [MethodImpl(Hot.Loop)]
    private void CheckScript(TokenSet tokens, Job job)
    {
        var known = new HashSet<char>(tokens.Characters().SelectMany(text => text + text.ToLowerInvariant() + text.ToUpperInvariant()));
        bool[] knownAscii = [.. Enumerable.Range(0, 128).Select(code => known.Contains((char)code))];
        bool spellsAnything = tokens.HasRawBytes();
        double lost = 0;
        double likeliestLost = 0;
        string example = "";
        for (int id = Vocabulary.FirstWord; id < Vocabulary.Size; id++)
        {
            if (IsKnownAscii(Vocabulary.Spelling(id), knownAscii)) continue;
            string word = Vocabulary[id];
            if (spellsAnything ? !word.Contains(TokenSet.WordMark) : word.All(known.Contains)) continue;
            double probability = cumulative[id + 1] - cumulative[id];
            lost += probability;
            if (probability <= likeliestLost) continue;
            likeliestLost = probability;
            example = word;
        }

        double spelt = 1 - (lost / cumulative[Vocabulary.Size]);
        if (!(spelt < DoubtfulBelow)) return;
        string fault = FormattableString.Invariant(
            $"The tokens of {tokens.Path} cannot spell words such as '{example}', which hold {100 * (1 - spelt):0}% of the model's probability.");
        string cure = example.Contains(TokenSet.WordMark)
            ? "This is a model of pieces: give one of whole words."
            : "Give a model in the acoustic model's language and script, from text read with -Normalize.";
        if (spelt < UselessBelow) throw new LmAdaptException("ScriptMismatch", $"{fault} {cure}", Model.Name);
        job.Warn($"{Model.Name}: {fault} {cure}");
    }
}

/// <summary>The ids of the words whose first <see cref="Depth"/> bytes are the same. They are consecutive, and the shortest is first.</summary>
internal readonly record struct WordRange(int First, int End, int Depth);
