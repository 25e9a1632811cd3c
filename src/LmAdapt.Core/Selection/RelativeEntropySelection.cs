using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>Selects the part of a pool whose distribution is nearest to the in-domain text's (Sethy et al., 2009).</summary>
public static class RelativeEntropySelection
{
    private const int MostPasses = 30;

    /// <param name="heldOut">Text to choose the amount by, or null.</param>
    public static SelectedCorpus Select(Corpus pool, Corpus inDomain, Corpus? heldOut, RelativeEntropyOptions options, Job job)
    {
        Check(options);
        SentenceList text = pool.Read(job);
        SentenceList domain = inDomain.Read(job);
        var candidates = new TextCandidates(text, options.Unit);
        candidates.RequireSharedWords(domain, job);
        if (candidates.Count == 1 && options.Unit != SelectionUnit.Sentence)
        {
            job.Warn("The whole pool is one unit, so it is taken or left whole. Import-TextCorpus -Document says what makes a document; blank lines part paragraphs.");
        }

        using NativeArray<double>? ranks = options.Ranked || options.RankWeight > 0
            ? candidates.Mean(CrossEntropyDifference.Score(text, domain, job, seed: options.Seed), job)
            : null;
        (Choice choice, SelectionPoint[] curve) = Choose(candidates, domain, heldOut, ranks, options, job);
        return SelectedCorpus.Of(pool, "RelativeEntropy", candidates.View(choice.Taken, choice.Scores), curve, job);
    }

    internal static NGramCounts Select(NGramCounts pool, Corpus inDomain, Corpus? heldOut, RelativeEntropyOptions options, Job job)
    {
        if (options.Order > pool.Order)
        {
            throw new LmAdaptException("OrderMismatch", $"The counts are of order {pool.Order}. Give an -Order that is no higher.");
        }

        var candidates = new CountCandidates(pool, job);
        candidates.RequireSharedWords(inDomain.Read(job), job);
        return candidates.View(Choose(candidates, inDomain.Read(job), heldOut, null, options, job).Choice.Taken, job);
    }

    private static void Check(RelativeEntropyOptions options)
    {
        OptionRange.Require(options.Order, 1, 10, nameof(options.Order));
        OptionRange.Require(options.Alpha, double.Epsilon, 1, nameof(options.Alpha));
        OptionRange.Require(options.Fraction, double.Epsilon, 1, nameof(options.Fraction));
        OptionRange.Require(options.Passes, 1, 250, nameof(options.Passes));
        OptionRange.Require(options.RankWeight, 0, 1000, nameof(options.RankWeight));
    }

    private static (Choice Choice, SelectionPoint[] Curve) Choose(
        Candidates pool, SentenceList inDomain, Corpus? heldOut, NativeArray<double>? ranks, RelativeEntropyOptions options, Job job)
    {
        var search = new RelativeEntropySearch(pool, inDomain, ranks, options, job);
        if (options.Passes is null && !options.Literal) return AmountSearch.ByFraction(pool, inDomain, heldOut, options.Fraction, search.TakeShare, job);
        int passes = options.Passes ?? (heldOut is null && options.Fraction is null ? 1 : MostPasses);
        IEnumerable<Choice> unions = search.Unions(passes, options.Fraction ?? 1).Where(union => union.Taken.Length > 0);
        (Choice? choice, SelectionPoint[] curve) = heldOut is null ? (unions.LastOrDefault(), []) : AmountSearch.Best(pool, inDomain, heldOut, unions, patience: 1, job);
        return choice is not null ? (choice, curve) : throw new LmAdaptException(
            "EmptySelection", "Nothing was selected: no part of the pool brings it nearer to the in-domain text. Raise -Alpha, or give -Fraction without -Pass and -Literal.");
    }
}
