using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

/// <summary>The parts of automatic adaptation that find close text, and that keep a first pass from repeating its errors.</summary>
public sealed class SecondPassTests
{
    private readonly Job job = new();

    [Theory]
    [InlineData("cara", "kara", 1)]
    [InlineData("compstock", "comstock", 2)]
    [InlineData("bring him", "Brigham", 3)]
    [InlineData("traveler", "traveller", 0)]
    [InlineData("кот", "код", 2)]
    public void VowelsAndLikeConsonantsCountHalf(string written, string meant, int halves) =>
        Assert.Equal(halves, new SoundDistance().Between(SoundDistance.Key(written), SoundDistance.Key(meant), most: 9));

    [Fact]
    public void ARepeatedMishearingRaisesTheWordThatWasMeant()
    {
        AdaptedModel mended = AdaptToName("compstock", []);
        AdaptedModel plain = AdaptToName("compstock", [AdaptationMethod.SoundAlikes]);
        Assert.DoesNotContain("compstock", mended.Account.AddedWords);
        Assert.Contains("compstock", plain.Account.AddedWords);
        Assert.True(mended.Probability("comstock") > plain.Probability("comstock"));
    }

    [Fact]
    public void ARepeatedNameThatSoundsLikeNoOtherIsKept() => Assert.Contains("pontmercy", AdaptToName("pontmercy", []).Account.AddedWords);

    [Theory]
    [InlineData("", AdaptationTarget.SameSpeech)]
    [InlineData("[noise] <sil> %hesitation ++breath++ wor- [noise]", AdaptationTarget.SameSpeech)]
    [InlineData("zebra zebra zebra zebra zebra yak", AdaptationTarget.SameSpeech)]
    [InlineData("zebra yak gnu okapi tapir ibex", AdaptationTarget.NewSpeech)]
    public void AFewTokensDoNotChangeTheTarget(string extra, AdaptationTarget expected)
    {
        Corpus text = Corpus.FromLines([.. Toy.Lines(1, 300), extra]);
        AdaptationAccount account = new AutoAdapter(Toy.Model(1, sentences: 300), new(), job).Adapt(text, job).Account;
        Assert.Equal(expected, account.Target);
    }

    [Fact]
    public void ARawFileInANormalisedPoolIsRewritten()
    {
        string[] plain = [.. Enumerable.Repeat("the tide is in", 5000)];
        var spelling = new Spelling(Estimator.Estimate(Corpus.FromLines(plain), new(), job), job);
        Corpus pool = Corpus.Concatenate([Corpus.FromLines(plain, name: "a"), Corpus.FromLines(["The Tide, Dover!"], name: "b")]);
        SentenceList matched = spelling.MatchPool(pool, job).Read(job);
        Assert.Equal((5001, "the tide dover"), (matched.Count, matched.Text(5000)));
    }

    [Fact]
    public void APoolWithAFewNumeralsIsLeftAlone()
    {
        string[] plain = [.. Enumerable.Repeat("two tides a day", 19)];
        var spelling = new Spelling(Estimator.Estimate(Corpus.FromLines(plain), new(), job), job);
        Corpus text = Corpus.FromLines([.. plain, "2 tides a day"]);
        Assert.Same(text, spelling.MatchPool(text, job));
        Assert.NotSame(text, spelling.Match(text, job));
    }

    [Fact]
    public void ASectionGainsByItsOwnFitAndItsDocuments()
    {
        // The first document is two sections of 8,000 words, of which only the first has the talk's word.
        string[] book = [.. Enumerable.Repeat("hive x x x", 2000), .. Enumerable.Repeat("x x x x", 2000)];
        Corpus other = Corpus.FromLines(Enumerable.Repeat("x x x x", 2000), name: "other");
        SentenceList pool = Corpus.Concatenate([Corpus.FromLines(book, name: "book"), other]).Read(job);
        var counts = new double[pool.Vocabulary.Size];
        counts[pool.Vocabulary.IdOf("hive")] = 3;
        double[] fits = new Sections(pool).Fit(counts, [.. counts.Select(_ => 0.01)], job);

        double bookGain = Gain(16_000, 0.125);
        Assert.Equal(Gain(8000, 0.25) + bookGain, fits[0], 1e-9);
        Assert.Equal(Gain(8000, 0) + bookGain, fits[1], 1e-9);
        Assert.Equal(2 * Gain(8000, 0), fits[2], 1e-9);

        static double Gain(double words, double share)
        {
            double weight = 0.5 * words / (words + 2000);
            return 3 * Math.Log10(1 - weight + (weight * share / 0.01));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ARescaledModelIsNormalisedOverAllWordsInBothItsForms(int order)
    {
        BackoffModel model = Toy.Model(5, order);
        var random = new SeededRandom(order);
        double[] factors = [.. Rescaling.Neutral(model.Vocabulary).Select(factor => factor * (0.1 + random.NextDouble()))];
        factors[model.Vocabulary.IdOf("w3")] = 0;
        var lazy = new RescaledModel(model, factors, job);
        BackoffModel stored = lazy.ToBackoff(job);
        string[] words = [.. model.Vocabulary.GetWords().Where(word => word is not ("<s>" or "w3"))];
        Assert.False(stored.Vocabulary.Contains("w3"));
        foreach (string[] history in words.Select(word => new[] { "w1", word }))
        {
            double[] scaled = [.. words.Select(word => factors[model.Vocabulary.IdOf(word)] * model.Probability(word, history))];
            for (int i = 0; i < words.Length; i++)
            {
                Assert.Equal(scaled[i] / scaled.Sum(), lazy.Probability(words[i], history), 1e-6);
                Assert.Equal(scaled[i] / scaled.Sum(), stored.Probability(words[i], history), 1e-6);
            }
        }
    }

    [Fact]
    public void ScoringWithACacheStopsWithinADocument()
    {
        using var stop = new CancellationTokenSource();
        double reached = 0;
        var stopping = new Job { Cancellation = stop.Token, OnProgress = StopAtATenth };
        CacheModel model = OnlineAdaptation.Create(Toy.Model(1), new(CacheMethod.Mde, null, 0.5, 0), null, job);
        Corpus talk = Toy.Text(2, 200);
        talk.Read(job);
        Assert.ThrowsAny<OperationCanceledException>(() => Perplexity.Measure(model, talk, null, stopping));
        Assert.InRange(reached, 0.1, 0.11);

        void StopAtATenth(string stage, double done)
        {
            reached = done;
            if (done >= 0.1) stop.Cancel();
        }
    }

    /// <summary>Adapts to a first pass that has the name in every tenth line, with notes that mention Comstock once.</summary>
    private AdaptedModel AdaptToName(string name, AdaptationMethod[] skip)
    {
        IEnumerable<string> heard = Toy.Lines(2, 100).Select((line, i) => i % 10 == 0 ? $"{line} {name}" : line);
        Corpus notes = Corpus.FromLines([.. Toy.Lines(3, 100), "w1 comstock w2"]);
        var adapter = new AutoAdapter(Toy.Model(1), new() { Target = AdaptationTarget.SameSpeech, Skip = skip }, job);
        return adapter.Adapt(TranscriptFile.FromLines(heard), notes, null, job);
    }
}
