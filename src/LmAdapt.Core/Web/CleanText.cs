using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Web;

internal sealed record CleaningOptions
{
    public static CleaningOptions Default { get; } = new();

    public bool KeepDuplicates { get; init; }

    public double MaxUnknownRate { get; init; } = 0.3;

    /// <summary>Null leaves the cut to the histogram.</summary>
    public double? MaxPerplexity { get; init; }

    /// <summary>Whether unknown words and perplexity are judged over whole documents.</summary>
    public bool PerDocument { get; init; }
}

/// <summary>Cleans web text in three steps: repeated sentences, text with many unknown words, and the cluster of high perplexity (Sethy et al.).</summary>
internal static class CleanText
{
    /// <summary>The sentences that stay, each scored with its perplexity. Without a model, only duplicates go.</summary>
    public static SentenceList Select(SentenceList text, LanguageModel? model, CleaningOptions options, Job job)
    {
        SentenceList distinct = options.KeepDuplicates ? text : text.Select(FirstOccurrences(text, job));
        job.Detail($"Dropped {text.Count - distinct.Count} of {text.Count} sentences as duplicates.");
        if (model is null) return distinct;
        SpellingCheck.Warn(distinct, model.Vocabulary, job);
        Unit[] units = Measure(distinct, model, options.PerDocument, job);
        Unit[] known = [.. units.Where(unit => unit.Unknown <= options.MaxUnknownRate * unit.Words)];
        double cut = options.MaxPerplexity is { } given ? Math.Log10(given) : HistogramCut.Find(known.Select(unit => unit.Log10Perplexity));
        Unit[] kept = [.. known.Where(unit => unit.Log10Perplexity <= cut)];
        string noun = options.PerDocument ? "documents" : "sentences";
        job.Detail($"Dropped {units.Length - known.Length} {noun} for unknown words.");
        if (double.IsInfinity(cut)) job.Detail($"No cut was made by perplexity.");
        else job.Detail($"Dropped {known.Length - kept.Length} {noun} with a perplexity above {Log10.Power(cut):0.#}.");
        if (kept.Length == 0)
        {
            throw new LmAdaptException("EmptySelection", known.Length == 0
                ? "Nothing is left: all the text has too many words that the model lacks. Import it with -Normalize, or raise -MaxUnknownRate."
                : "Nothing is left: all the text has a perplexity above -MaxPerplexity. Raise it, or leave it out.");
        }

        return distinct.Select(
            [.. kept.SelectMany(unit => Enumerable.Range(unit.First, unit.Sentences))],
            [.. kept.SelectMany(unit => Enumerable.Repeat(Log10.Power(unit.Log10Perplexity), unit.Sentences))]);
    }

    private static List<int> FirstOccurrences(SentenceList text, Job job)
    {
        var seen = new HashSet<int>(new SameWords(text));
        var firsts = new List<int>();
        for (int sentence = 0; sentence < text.Count; sentence++)
        {
            if (sentence % 65536 == 0) job.Progress("Finding duplicates", (double)sentence / text.Count);
            if (seen.Add(sentence)) firsts.Add(sentence);
        }

        return firsts;
    }

    private static Unit[] Measure(SentenceList text, LanguageModel model, bool perDocument, Job job)
    {
        var sentences = new Unit[text.Count];
        TextScorer.Score(model, text, job, (sentence, tokens, scores) =>
        {
            (int unknown, double sum) = (0, 0);
            for (int i = 0; i < tokens.Length; i++)
            {
                if (tokens[i] == Vocabulary.Unknown) unknown++;
                else sum += scores[i];
            }

            sentences[sentence] = new(sentence, 1, tokens.Length - 1, unknown, sum);
        });
        return perDocument ? [.. text.Documents.Select(document => document.Sentences.Select(i => sentences[i]).Aggregate((sum, next) => sum.Add(next)))] : sentences;
    }

    /// <summary>A run of sentences. Its perplexity leaves unknown words out, as everywhere.</summary>
    private readonly record struct Unit(int First, int Sentences, long Words, long Unknown, double Log10Probability)
    {
        public double Log10Perplexity => Math.Min(-Log10.Zero, -Log10Probability / (Words + Sentences - Unknown));

        public Unit Add(Unit next) =>
            new(First, Sentences + next.Sentences, Words + next.Words, Unknown + next.Unknown, Log10Probability + next.Log10Probability);
    }

    private sealed class SameWords(SentenceList text) : IEqualityComparer<int>
    {
        public bool Equals(int x, int y) => text.Tokens(x).SequenceEqual(text.Tokens(y));

        public int GetHashCode(int obj)
        {
            ulong hash = 0;
            foreach (int token in text.Tokens(obj)) hash = (hash + (uint)token) * 0x9E3779B97F4A7C15;
            return (int)(hash >> 32);
        }
    }
}
