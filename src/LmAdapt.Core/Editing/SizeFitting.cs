using LmAdapt.Models;

namespace LmAdapt.Adaptation;

/// <summary>
/// Prunes a model until its file fits. A file grows almost in step with its n-grams, so a few trials find the place.
/// </summary>
internal static class SizeFitting
{
    // The search ends with a file that has no more than this share of the limit to spare.
    private const double Slack = 0.005;

    // A trial stays this share of the range below the model that is too large, so that it cannot creep down from there.
    private const double LeastStep = 0.02;

    /// <param name="sizeOf">The bytes of a model's file.</param>
    public static BackoffModel Prune(LanguageModel source, long limit, Func<BackoffModel, long> sizeOf, bool refit, Job job)
    {
        BackoffModel model = BackoffModel.Prepare(source, job);
        var whole = new Trial(model, sizeOf(model));
        if (whole.Bytes <= limit) return model;
        if (whole.NGrams == model.Vocabulary.Count) throw TooSmall(whole, limit);

        using var ranking = new Pruning.Ranking(model, job);
        Trial wordsOnly = Try(model.Vocabulary.Count, refits: false);
        if (wordsOnly.Bytes > limit) throw TooSmall(wordsOnly, limit);
        Trial best = Search(wordsOnly, whole, limit, size => Try(size, refits: false));
        if (!refit) return best.Model;

        // Refitting is slow, so it is left to the end. It changes the values, and in a text file their lengths.
        Trial refitted = Try(best.NGrams, refits: true);
        return refitted.Bytes <= limit
            ? refitted.Model
            : Search(wordsOnly, refitted, limit, size => Try(size, refits: true)).Model;

        Trial Try(long size, bool refits)
        {
            BackoffModel pruned = Pruning.Label(ranking.Keep(size, refits), source, job);
            var trial = new Trial(pruned, sizeOf(pruned));
            job.Detail($"{model.Name}: {size} n-grams take {trial.Bytes} bytes.");
            return trial;
        }
    }

    // The method of false position, between a model that fits and one that does not.
    private static Trial Search(Trial fits, Trial tooLarge, long limit, Func<long, Trial> attempt)
    {
        double aim = limit * (1 - (Slack / 2));
        while (fits.Bytes < limit * (1 - Slack) && tooLarge.NGrams - fits.NGrams > 1)
        {
            double share = Math.Min((aim - fits.Bytes) / (tooLarge.Bytes - fits.Bytes), 1 - LeastStep);
            long step = Math.Max(1, (long)(share * (tooLarge.NGrams - fits.NGrams)));
            Trial next = attempt(fits.NGrams + step);
            if (next.Bytes <= limit) fits = next;
            else tooLarge = next;
        }

        return fits;
    }

    private static LmAdaptException TooSmall(Trial wordsOnly, long limit) => new(
        "SizeBelowVocabulary",
        $"With nothing but its {wordsOnly.NGrams} words, the model takes {wordsOnly.Bytes} bytes in this format, "
        + $"which is more than {limit}. "
        + "Raise -MaxSize, or drop words with Limit-LanguageModel.");

    private sealed record Trial(BackoffModel Model, long Bytes)
    {
        public long NGrams => Model.NGramCount.Sum();
    }
}
