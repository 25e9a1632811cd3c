using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

public sealed class RescoringTests
{
    private static readonly string[] Words = ["w0", "w1", "w2", "w3", "w4", "unheard"];
    private static readonly PathWeights Weights = new(3, -1.5);
    private static readonly RescoringOptions Options = new RescoringOptions().With(Weights);

    [Theory]
    [InlineData("back-off")]
    [InlineData("mixture")]
    [InlineData("online")]
    public void TheBestPathEqualsBruteForce(string kind)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 180; trial++)
        {
            LanguageModel model = Model(kind, random, 1 + (trial % 6));
            var sample = new RandomLattice(random, Words);
            (int[] links, double score) = ExpandedLattice.Expand(sample.Lattice, model, Weights, double.PositiveInfinity, new Job()).BestPath(Weights);
            (string[] Words, double Score)[] all = sample.Scored(model, Weights);
            double best = all.Max(path => path.Score);
            Assert.Equal(best, score, 1e-3);
            Assert.Contains(all, path => path.Score > best - 1e-3 && path.Words.SequenceEqual(Rescorer.Words(sample.Lattice, links)));
        }
    }

    [Fact]
    public void PosteriorCountsEqualBruteForce()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 60; trial++)
        {
            LanguageModel model = Toy.Model(trial, 1 + (trial % 4), words: 5);
            var sample = new RandomLattice(random, Words);
            (string[] Words, double Mass)[] all = [.. sample.Scored(model, Weights).Select(path => (path.Words, Math.Exp(path.Score / Weights.LmFactor)))];
            if (all.All(path => path.Words.Length == 0)) continue;
            SentenceList counted = new Rescorer([sample.Lattice], model, new Job()).WordCounts(Options).Read(new Job());
            double[] counts = counted.CountWords(new Job());
            foreach (string word in Words)
            {
                double expected = all.Sum(path => path.Mass * path.Words.Count(other => other == word)) / all.Sum(path => path.Mass);
                Assert.Equal(expected, counts[counted.Vocabulary.IdOf(word)], 2e-4);
            }
        }
    }

    [Fact]
    public void TheOracleEqualsBruteForce()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 200; trial++)
        {
            var sample = new RandomLattice(random, Words);
            string[] said = [.. Enumerable.Range(0, random.Next(6)).Select(_ => Words[random.Next(Words.Length)])];
            var reference = new LatticeReference(new Transcript("said", [new("talk-1", said)]), sample.Lattice);
            Assert.Equal(sample.Paths().Min(path => Distance(said, path.Words)), reference.OracleErrors(new Job()));
        }

        static int Distance(ReadOnlySpan<string> a, ReadOnlySpan<string> b) => a.IsEmpty || b.IsEmpty ? a.Length + b.Length
            : a[0] == b[0] ? Distance(a.Slice(1), b.Slice(1))
            : 1 + Math.Min(Distance(a.Slice(1), b.Slice(1)), Math.Min(Distance(a.Slice(1), b), Distance(a, b.Slice(1))));
    }

    [Fact]
    public void ANarrowBeamLosesSomePathsAndInventsNone()
    {
        var random = new Random(4);
        int lost = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            LanguageModel model = Toy.Model(random.Next(), words: 5);
            var sample = new RandomLattice(random, Words);
            double score = ExpandedLattice.Expand(sample.Lattice, model, Weights, 0, new Job()).BestPath(Weights).Score;
            (string[] Words, double Score)[] all = sample.Scored(model, Weights);
            Assert.Contains(all, path => Math.Abs(path.Score - score) < 1e-3);
            lost += score < all.Max(path => path.Score) - 1e-3 ? 1 : 0;
        }

        Assert.InRange(lost, 1, 100);
    }

    [Fact]
    public void TuningRecoversTheWeightsThatMadeTheReference()
    {
        var random = new Random(5);
        LanguageModel model = Toy.Model(random.Next(), words: 5);
        RandomLattice[] samples = [.. Enumerable.Range(1, 300).Select(n => new RandomLattice(random, Words, $"talk-{n}"))];
        var reference = new Transcript("said", samples.Select(sample =>
            new Utterance(sample.Lattice.Id, sample.Scored(model, new(2, 4)).OrderByDescending(path => path.Score).First().Words)));
        (PathWeights found, _) = WeightTuner.Tune(new Rescorer([.. samples.Select(sample => sample.Lattice)], model, new Job()), reference, new(), new Job());
        Assert.InRange(found.LmFactor, 1.6, 2.5);
        Assert.InRange(found.InsertionPenalty, 3, 5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ACacheLearnsEachTalkInOrder(bool supervised)
    {
        var random = new Random(6);
        var model = new CacheModel(Toy.Model(random.Next(), words: 5), CacheMethod.Mde, 0.8, 1, 0, new Job());
        RandomLattice[] samples = [.. Enumerable.Range(0, 24).Select(n => new RandomLattice(random, Words, $"talk{n / 12}-{n % 12}"))];
        var reference = new Transcript("said", samples.Select(sample => new Utterance(sample.Lattice.Id, [Words[random.Next(5)]])));
        Lattice[] shuffled = [.. samples.Select(sample => sample.Lattice).OrderBy(_ => random.Next())];
        Transcript result = new Rescorer(shuffled, model, new Job()).BestPaths(Options with { Supervision = supervised ? reference : null });
        foreach (RandomLattice[] talk in new[] { samples.Take(12).ToArray(), samples.Skip(12).ToArray() })
        {
            var running = new RunningModel(model);
            foreach (RandomLattice sample in talk)
            {
                string[] best = sample.Scored(running.Current, Weights).OrderByDescending(path => path.Score).First().Words;
                Assert.Equal(best, result.Find(sample.Lattice.Id)!.Words);
                running.Learn(supervised ? reference.Find(sample.Lattice.Id)!.Words : best);
            }
        }
    }

    private static LanguageModel Model(string kind, Random random, int order)
    {
        BackoffModel model = Toy.Model(random.Next(), order, words: 5);
        if (kind == "back-off") return model;
        BackoffModel other = Toy.Model(random.Next(), random.Next(1, 5), words: 4, first: 2);
        LanguageModel first = kind == "online" ? new CacheModel(model, CacheMethod.Mde, 0.5, 0.5, 0, new Job()) : model;
        var running = new RunningModel(new MixtureModel([first, other], Vocabulary.Union([model.Vocabulary, other.Vocabulary]), new([[0.6, 0.4]])));
        running.Learn(["w4", "w4", "w2"]);
        return running.Current;
    }
}
