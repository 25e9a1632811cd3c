using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Tests.Selection;

/// <summary>The pool's first 400 lines come from the in-domain source, and its other 3,600 from one with the opposite word frequencies.</summary>
public sealed class SentenceSelectionTests
{
    private const string Domain = "abcdefghijklmnop", Other = "zyxwponmlkjihgfedcba";

    private static readonly string[] Lines = [.. SlowDivergence.Sentences(new(1), 400, Domain), .. SlowDivergence.Sentences(new(2), 3600, Other)];
    private static readonly Corpus Pool = Corpus.FromLines(Lines), InDomain = Corpus.FromLines(SlowDivergence.Sentences(new(3), 200, Domain));
    private static readonly Corpus HeldOut = Corpus.FromLines(SlowDivergence.Sentences(new(4), 200, Domain));

    private static readonly Dictionary<string, RelativeEntropyOptions> Variants = new()
    {
        ["default"] = new(),
        ["trigram"] = new() { Order = 3 },
        ["exact"] = new() { Order = 2, Exact = true, Alpha = 1 },
        ["smoothed"] = new() { Order = 2, SmoothEvery = 300 },
        ["ranked"] = new() { Ranked = true },
        ["blended"] = new() { RankWeight = 1 },
        ["proportional"] = new() { Proportional = true },
        ["passes"] = new() { Passes = 3, Order = 2 },
    };

    private readonly Job job = new();

    public static TheoryData<string> VariantNames => [.. Variants.Keys];

    [Fact]
    public void APoolThatSpillsGivesTheSameSelection()
    {
        string[] lines = [.. Enumerable.Repeat(Lines, 20).SelectMany(part => part)];
        var tight = new Job { MemoryLimit = Workspace.SmallestLimit };
        Assert.Equal(Choose(job), Choose(tight));
        Assert.NotEqual(long.MaxValue, tight.Workspace.RandomAccessBytes);

        int[] Choose(Job current)
        {
            Corpus pool = Corpus.FromLines(lines);
            return [.. LinesOf(RelativeEntropySelection.Select(pool, InDomain, HeldOut, new(), current)), .. LinesOf(RankedSelection.Select(pool, InDomain, null, new(), current))];
        }
    }

    [Theory]
    [InlineData(SelectionUnit.Sentence, 2)]
    [InlineData(SelectionUnit.Paragraph, null)]
    public void APoolThatIsVisitedWindowByWindowGivesTheSameScores(SelectionUnit unit, int? passes)
    {
        string[] lines = [.. Enumerable.Repeat(Lines, 20).SelectMany(part => part).Select((line, at) => at % 7 is 2 or 6 ? "" : line)];
        var tight = new Job { MemoryLimit = Workspace.SmallestLimit };
        SentenceList whole = Choose(job), windowed = Choose(tight);
        Assert.Equal(Enumerable.Range(0, whole.Count).Select(whole.Line), Enumerable.Range(0, windowed.Count).Select(windowed.Line));
        Assert.Equal(whole.Scores, windowed.Scores);
        var candidates = new TextCandidates(new(windowed.Store), unit);
        Assert.InRange(candidates.Windows(PoolOrder.Identity(candidates.Count, tight), tight).Count(), 3, 100);

        SentenceList Choose(Job current) =>
            RelativeEntropySelection.Select(Corpus.FromLines(lines), InDomain, null, new() { Unit = unit, Passes = passes, Order = 2, RankWeight = 1 }, current).Read(current);
    }

    [Theory]
    [MemberData(nameof(VariantNames))]
    public void SelectionIsFarNearerToTheDomainThanThePoolIsAndRepeats(string variant)
    {
        SelectedCorpus chosen = RelativeEntropySelection.Select(Pool, InDomain, null, Variants[variant], job);
        Assert.InRange(Distance(chosen), 0, Distance(Pool) / 3);
        Assert.Equal(LinesOf(chosen), LinesOf(RelativeEntropySelection.Select(Pool, InDomain, null, Variants[variant], new Job { Threads = 1 })));
        Assert.Equal(LinesOf(chosen).Distinct().OrderBy(line => line), LinesOf(chosen));
        if (variant != "default") Assert.NotEqual(LinesOf(chosen), LinesOf(RelativeEntropySelection.Select(Pool, InDomain, null, new(), job)));
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.05)]
    [InlineData(0.6)]
    [InlineData(1)]
    public void FractionIsMetToOneSentence(double fraction)
    {
        double wanted = Math.Ceiling(Pool.Read(job).WordCount * fraction);
        Assert.InRange(RelativeEntropySelection.Select(Pool, InDomain, null, new() { Fraction = fraction }, job).Words, wanted, wanted + 5);
        Assert.InRange(RankedSelection.Select(Pool, InDomain, null, new() { Fraction = fraction }, job).Words, wanted, wanted + 5);
    }

    [Theory]
    [InlineData(RankingMethod.CrossEntropyDifference, 0.6, 1)]
    [InlineData(RankingMethod.Perplexity, 0.4, 1)]
    [InlineData(RankingMethod.Bleu, 0.3, 1)]
    [InlineData(RankingMethod.Lpu, 0.6, 1)]
    [InlineData(RankingMethod.Random, 0.05, 0.15)]
    public void RankingFindsThePlantedLines(RankingMethod method, double least, double most)
    {
        int[] lines = LinesOf(RankedSelection.Select(Pool, InDomain, null, new() { Method = method }, job));
        Assert.InRange(lines.Count(line => line <= 400) / 400.0, least, most);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void CrossEntropyDifferenceIsThatOfTheSeparateModels(int order)
    {
        SentenceList pool = Pool.Read(job), inDomain = InDomain.Read(job);
        List<int[]> samples = CrossEntropyDifference.Samples(pool, inDomain.WordCount, 2, 0, job);
        double[][] totals = [.. new[] { inDomain, pool.Select(samples[0]), pool.Select(samples[1]) }.Select(text =>
            TextScorer.Sentences(Estimator.Estimate(text, new() { Order = order, Vocabulary = inDomain.Vocabulary }, job), pool, job))];
        IEnumerable<double> expected = Enumerable.Range(0, pool.Count).Select(i =>
            (Enumerable.Range(0, 2).Where(k => !samples[k].Contains(i)).Average(k => totals[k + 1][i]) - totals[0][i]) / pool.Tokens(i).Length);
        Assert.Equal(expected, CrossEntropyDifference.Score(pool, inDomain, job, order).ToArray(), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void BleuClipsMatchesAndPenalisesBrevity()
    {
        SentenceList pool = Corpus.FromLines(["a b c d", "a a a", "x y"]).Read(job), references = Corpus.FromLines(["a b c d", "a e a f g h"]).Read(job);
        double[] scores = SentenceBleu.Score(pool, references, 2, job).ToArray();
        // "a a a": 2 of 3 unigrams, (0 + 1)/(2 + 1) bigrams, and the nearest reference has 4 words.
        Assert.Equal([1, Math.Sqrt(2.0 / 3 / 3) * Math.Exp(1 - (4.0 / 3)), 0], scores, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void LiteralPassKeepsOnlyTheResidueOfItsStartUp()
    {
        SelectedCorpus literal = RelativeEntropySelection.Select(Pool, InDomain, null, new() { Literal = true }, job);
        Assert.InRange(literal.Words, 1, RelativeEntropySelection.Select(Pool, InDomain, null, new() { Passes = 1 }, job).Words / 2);
    }

    [Fact]
    public void PassesStopAtTheFirstThatBringsNothing()
    {
        SelectedCorpus chosen = RelativeEntropySelection.Select(Pool, InDomain, HeldOut, new() { Passes = 100 }, job);
        Assert.Equal(chosen.Words, chosen.Curve[^2].Words);
        Assert.True(chosen.Curve[^2].Chosen);
        Assert.Equal(chosen.Curve.Min(point => point.Perplexity), chosen.Curve[^2].Perplexity);
    }

    [Theory]
    [InlineData(SelectionUnit.Paragraph)]
    [InlineData(SelectionUnit.Document)]
    public void LargerUnitsAreTakenWhole(SelectionUnit unit)
    {
        var pool = Corpus.FromLines(
            Lines.SelectMany((line, i) => i % 10 == 9 ? new[] { line, "" } : [line]), new() { Document = unit == SelectionUnit.Document ? DocumentUnit.BlankLine : DocumentUnit.File });
        IGrouping<int, int>[] units = [.. LinesOf(RelativeEntropySelection.Select(pool, InDomain, null, new() { Unit = unit }, job)).GroupBy(line => line / 11)];
        Assert.All(units, lines => Assert.Equal(10, lines.Count()));
        Assert.InRange(units.Count(lines => lines.Key < 40), 30, 40);
    }

    [Fact]
    public void CountsAsThePoolGiveCountsOfAProperModelNearerToTheDomain()
    {
        var all = NGramCounts.Count(Pool, 3, null, job);
        NGramCounts chosen = RelativeEntropySelection.Select(all, InDomain, null, new() { Order = 2 }, job);
        double tokens = Enumerable.Range(Vocabulary.End, chosen.Vocabulary.Size - Vocabulary.End).Sum(word => chosen.Values[NGramTrie.Unigram(word)]);
        Assert.Equal(Math.Ceiling(Pool.Read(job).TokenCount * 0.1), tokens);
        Assert.InRange(Distance(Estimator.Estimate(chosen, new() { Order = 1 }, job)), 0, Distance(Pool) / 3);
        BackoffModel model = Estimator.Estimate(chosen, new(), job);
        Assert.All(SlowDivergence.Histories(model, 2).Keys, history => Assert.Equal(1, SlowDivergence.Outcomes(model).Sum(word => SlowDivergence.Probability(model, history, word)), 1e-5));
        Assert.Equal(all.Values.ToArray().Skip(1), RelativeEntropySelection.Select(all, InDomain, null, new() { Fraction = 1 }, job).Values.ToArray().Skip(1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void StreamKeepsAboutItsShareAndNearsTheDomain(int voters)
    {
        var selector = new StreamingSelector(InDomain.Read(job), voters, new(), job);
        var kept = Corpus.FromLines([.. Ranking.Shuffled(Lines.Length, new(1)).Select(i => Lines[i]).Where(selector.Offer)]);
        Assert.InRange((double)kept.Read(job).WordCount / Pool.Read(job).WordCount, 0.08, 0.13);
        Assert.InRange(Distance(kept), 0, Distance(Pool) / 3);
    }

    private int[] LinesOf(Corpus corpus) => [.. Enumerable.Range(0, corpus.Read(job).Count).Select(corpus.Read(job).Line)];

    private double Distance(Corpus corpus) => Distance(Estimator.Estimate(corpus, new() { Order = 1 }, job));

    private double Distance(BackoffModel model) => ModelDivergence.Measure(Estimator.Estimate(HeldOut, new() { Order = 1 }, job), model, job).RelativeEntropy;
}
