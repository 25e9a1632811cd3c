using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Makes the lexicon that a decoder needs for a model. A decoder drops the words that its lexicon lacks without a sound.</summary>
internal static class LexiconMatching
{
    private const int MostVariants = 3, NamedWords = 5;

    /// <summary>A further guess must be at least this likely. A name is often said in several ways.</summary>
    private const double LeastProbability = 0.1;

    /// <summary>
    /// The model's words with their pronunciations. Those that the lexicon lacks get what the rest of it suggests, and a warning
    /// names the words that were guessed and those that still cannot be recognised.
    /// </summary>
    /// <param name="model">Puts the likeliest words first in warnings.</param>
    /// <param name="guesser">Gives the model to guess with, or null for no guesses. By default the lexicon's own, if it is large enough.</param>
    public static Lexicon Match(
        this Lexicon lexicon, Vocabulary vocabulary, Job job, LanguageModel? model = null, Func<PronunciationModel?>? guesser = null)
    {
        List<Pronunciation> entries = [];
        List<string> missing = [];
        for (int id = Vocabulary.FirstWord; id < vocabulary.Size; id++)
        {
            string word = vocabulary.WrittenText(id);
            IReadOnlyList<Pronunciation> known = lexicon.GetPronunciations(vocabulary[id]);
            if (known.Count > 0) entries.AddRange(known.Select(entry => entry with { Word = word }));
            else if (VariantToken.Phones(word) is { } phones) entries.Add(new(word, phones, null));
            else if (!ScoringOptions.IsMarker(word)) missing.Add(word);
        }

        missing = [.. missing.OrderByDescending(word => model?.GetLog10Probability(word))];
        RequireFit(lexicon, vocabulary.Size - Vocabulary.FirstWord - missing.Count, missing, hasEntries: entries.Count > 0);

        guesser ??= () => lexicon.WordCount >= PronunciationModel.LeastWords ? lexicon.Learnt(job) : null;
        List<Pronunciation> guesses = missing.Any(Pronouncer.IsSpoken) && guesser() is { } learnt ? Guess(learnt, missing, job) : [];
        string[] guessed = [.. guesses.Select(entry => entry.Word).Distinct()];
        Report(lexicon, guessed, "whose pronunciations were guessed", job);
        Report(lexicon, [.. missing.Except(guessed)], "which cannot be recognised", job);
        return new(lexicon.Name, entries.Concat(guesses).OrderBy(entry => vocabulary.IdOf(entry.Word)));
    }

    private static void RequireFit(Lexicon lexicon, int found, List<string> missing, bool hasEntries)
    {
        string[] miscased = [.. missing.Where(word => lexicon.Contains(word.ToLowerInvariant()) || lexicon.Contains(word.ToUpperInvariant()))];
        if (miscased.Length > found)
        {
            throw new LmAdaptException(
                "ModelCaseMismatch",
                $"The model has its words in another case than the lexicon {lexicon.Name}, as with '{miscased[0]}', so they cannot be recognised. "
                + "Give both the same case: Import-TextCorpus -Normalize and Import-Lexicon -Normalize make it lower case.");
        }

        if (!hasEntries)
        {
            throw new LmAdaptException("LexiconMismatch", $"The lexicon {lexicon.Name} has no word of the model. Give one for the model's language.");
        }
    }

    private static List<Pronunciation> Guess(PronunciationModel model, List<string> words, Job job) => [.. model.Pronounce(words, job)
        .SelectMany(variants => variants.Where((variant, rank) => rank == 0 || !(variant.Probability < LeastProbability)).Take(MostVariants))
        .Select(variant => variant with { Probability = null })];

    private static void Report(Lexicon lexicon, string[] words, string outcome, Job job)
    {
        if (words.Length == 0) return;
        string examples = string.Join(", ", words.Take(NamedWords));
        job.Warn(FormattableString.Invariant($"The lexicon {lexicon.Name} lacks {words.Length} of the model's words, {outcome}: {examples}."));
    }
}
