using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

public sealed class AutoAdapterTests
{
    // The background speaks w0 to w11 and the talk w2 to w13; only the pool's second document has w14.
    private static readonly string[] PoolLines = [.. Toy.Lines(7, 90, 4, 20), "", .. Toy.Lines(8, 90, 13, 2)];

    private readonly Job job = new();

    [Theory]
    [InlineData(1, AdaptationTarget.NewSpeech)]
    [InlineData(2, AdaptationTarget.SameSpeech)]
    [InlineData(3, AdaptationTarget.NewSpeech)]
    [InlineData(4, AdaptationTarget.SameSpeech)]
    public void TheResultIsAProperModelThatForetellsMoreOfTheTalk(int order, AdaptationTarget target)
    {
        BackoffModel background = Toy.Model(1, order, sentences: 300);
        AdaptedModel adapted = Adapt(background, new() { Pool = Corpus.FromLines(PoolLines), Corpus = Toy.Text(1, 300), Target = target }, job);
        SentenceList later = Corpus.FromLines(Toy.Lines(3, 200, first: 2).Where(line => line.Split(' ').All(background.Vocabulary.Contains))).Read(job);
        Assert.Equal(order, adapted.Order);
        Assert.Contains("w13", adapted.Account.AddedWords);
        Assert.Equal(1, adapted.Account.Steps.Sum(step => step.Weight ?? 0), 1e-9);
        Assert.True(TextScorer.Sentences(adapted, later, job).Sum() > TextScorer.Sentences(background, later, job).Sum());
        if (order < 4) Toy.AssertSumsToOne(adapted);
    }

    [Fact]
    public void AProgramAdaptsThroughPublicTypesAlone()
    {
        BackoffModel model = Estimator.Estimate(Corpus.FromFiles([Outside.Checkout("samples/background")]), new(), job);
        var options = new AutoOptions { Pool = Corpus.FromFiles([Outside.Checkout("samples/pool")]) };
        var adapter = new AutoAdapter(model, options, job);
        AdaptedModel adapted = adapter.Adapt(Corpus.FromFiles([Outside.Checkout("samples/talks/first-pass/bees.txt")]), job);

        Corpus reference = Corpus.FromFiles([Outside.Checkout("samples/talks/reference/bees.txt")]);
        double before = Perplexity.Measure(model, reference, model.Vocabulary, job).Perplexity;
        Assert.True(Perplexity.Measure(adapted, reference, model.Vocabulary, job).Perplexity < before);
        Assert.True(typeof(AutoAdapter).IsPublic && typeof(AutoOptions).IsPublic);
    }

    [Fact]
    public void ThreadsAndASavedIndexChangeNoByte()
    {
        using var folder = new TempFolder();
        StoreFile.Write(folder["index"], PoolIndex.Build(Corpus.FromLines(PoolLines), job), job);
        Assert.Equal(Arpa(new() { Pool = Corpus.FromLines(PoolLines) }, 1), Arpa(new() { Index = PoolIndex.Open(folder["index"], job) }, 4));

        string Arpa(AutoOptions options, int threads)
        {
            ModelFile.Write(folder["model"], Adapt(Toy.Model(1), options, new() { Threads = threads }), ModelFormat.Arpa, job);
            return File.ReadAllText(folder["model"]);
        }
    }

    [Fact]
    public void TheGateLearnsWhichComponentToTrustWhen()
    {
        // The first component is right 9 times in 10 where it knows the history, and 3 times in 10 elsewhere.
        Observation[] tokens = [.. Enumerable.Range(0, 20_000).Select(i => Token(i % 2, isFirstRight: i / 2 % 10 < (i % 2 == 1 ? 9 : 3)))];
        var gate = Gate.Fit(tokens, byHistory: true, job);
        Assert.Equal(0.9, gate.Mix(Token(1, true), new double[2]), 0.005);
        Assert.Equal(0.3, gate.Mix(Token(0, true), new double[2]), 0.005);
        Assert.Equal(0.6, Gate.Fit(tokens, byHistory: false, job).Mix(Token(1, true), new double[2]), 0.005);

        static Observation Token(int seen, bool isFirstRight) => new(isFirstRight ? [1, 0] : [0, 1], [0, seen, .. new double[(2 * Gate.Width) - 2]], 1);
    }

    [Fact]
    public void BlocksAreCutByWordsAndLoseNone()
    {
        var talk = Talk.Of(Corpus.FromLines(["a b c d e f g", "h i"]), job);
        Assert.Equal(["a b c|d e f g/h i", "d e f|a b c/g/h i", "g/h i|a b c d e f"], Enumerable.Range(0, 3).Select(k => talk.Hold(k, 3, job)).Select(fold => $"{Show(fold.Block)}|{Show(fold.Others)}"));
    }

    [Theory]
    [InlineData("the tide is in", "The Tide is IN. Is it?", "the tide is in/is it")]
    [InlineData("THE TIDE IS IN", "The tide, is it in?", "THE TIDE IS IT IN")]
    [InlineData("the tide at Dover , I think .", "the tide, at dover.", "the tide , at Dover .")]
    [InlineData("two tides a day", "2 tides", "two tides")]
    [InlineData("the u.s. tide", "the u.s. tide", "the u.s. tide")]
    public void TextIsSpeltAsTheModelSpells(string training, string text, string expected)
    {
        var spelling = new Spelling(Estimator.Estimate(Corpus.FromLines([training]), new(), job), job);
        Assert.Equal(expected, Show(spelling.Match(Talk.Of(Corpus.FromLines([text]), job), job)));
        Assert.Equal(expected, Show(Talk.Of(spelling.Match(Corpus.FromLines([text]), job), job)));
    }

    [Fact]
    public void AnUnsureWordGainsLessThanASureOne()
    {
        TalkWord[][] endings = [[new("sure", 0.9)], [new("unsure", 0.1)], [], [], []];
        TalkWord[][] lines = [.. Toy.Lines(2, 100, first: 2).Select((line, i) => line.Split(' ').Select(word => new TalkWord(word, 1.0)).Concat(endings[i % 5]).ToArray())];
        AdaptedModel adapted = new AutoAdapter(Toy.Model(1), new(), job).Adapt(new TalkTexts(new("talk", lines, job), null), null, job);
        Assert.Null(adapted.Account.Reason);
        Assert.True(adapted.Probability("sure") > 2 * adapted.Probability("unsure"));
    }

    [Fact]
    public void TheFirstStoredVersionsStillOpen()
    {
        AdaptedModel model = Assert.IsType<AdaptedModel>(ModelFile.Read(Outside.Checkout("tests/Unit/Stored/adapted-model-v1.bin"), job));
        Assert.Equal(("bees.txt", 126, true), (model.Name, model.Account.Words, model.Account.IsAdapted));
        Assert.Equal("Background", model.Account.Steps[0].Name);
        Assert.Equal(283, PoolIndex.Open(Outside.Checkout("tests/Unit/Stored/pool-index-v1.bin"), job).WordCount);
    }

    private static AdaptedModel Adapt(BackoffModel background, AutoOptions options, Job job) =>
        new AutoAdapter(background, options, job).Adapt(Toy.Text(2, 100, first: 2), job);

    private static string Show(Talk talk) => string.Join("/", Enumerable.Range(0, talk.Sentences.Count).Select(talk.Sentences.Text));
}
