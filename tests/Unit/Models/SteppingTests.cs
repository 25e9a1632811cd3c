using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Models;

public sealed class SteppingTests
{
    private static readonly Job Job = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void ABackoffModelStepsToTheScoresOfWholeHistories(int order) => AssertStepsLikeLookUps(Toy.Model(order, order, words: 6));

    [Fact]
    public void MissingSuffixesAreSteppedOver()
    {
        for (int seed = 0; seed < 5; seed++) AssertStepsLikeLookUps(Toy.WithGaps(seed));
    }

    [Fact]
    public void MixturesStepWithFixedWeightsAndWithWeightsByHistory()
    {
        LanguageModel[] parts = [Toy.Model(1, 3, words: 6), Toy.Model(2, 2, words: 6, first: 3), Toy.Model(3, 1, words: 4)];
        AssertStepsLikeLookUps(Interpolation.Mix(parts, [0.5, 0.3, 0.2], Job));
        AssertStepsLikeLookUps(Interpolation.Tune(parts, Toy.Text(4, words: 8), historyDependent: true, Job));
    }

    [Theory]
    [InlineData(CacheMethod.Linear)]
    [InlineData(CacheMethod.Mde)]
    public void ACacheStepsAsItStands(CacheMethod method)
    {
        var running = new RunningModel(new CacheModel(Toy.Model(1, words: 6), method, 0.3, 0.7, 0, Job));
        running.Learn(["w1", "w4", "w1"]);
        AssertStepsLikeLookUps(running.Current);
    }

    [Fact]
    public void HistoriesThatTheModelCannotTellApartShareAState()
    {
        BackoffModel model = Estimator.Estimate(Corpus.FromLines(["a b c", "d c", "b d"]), new() { Order = 3 }, Job);
        ModelStepper stepper = model.CreateStepper();
        Assert.Equal(After("a", "b", "c"), After("d", "b", "c"));
        Assert.Equal(After("c", "a"), After("d", "a"));
        Assert.NotEqual(After("b", "c"), After("d", "c"));

        ModelState After(params string[] words)
        {
            ModelState state = stepper.Start;
            foreach (string word in words) stepper.Step(state, model.Vocabulary.GetId(word), out state);
            return state;
        }
    }

    [Fact]
    public void AForeignStateOrWordIsRefused()
    {
        ModelStepper stepper = Toy.Model(1).CreateStepper();
        Assert.Throws<ArgumentOutOfRangeException>(() => stepper.Step(new ModelState(1L << 40), 3, out _));
        Assert.Throws<ArgumentOutOfRangeException>(() => stepper.Step(stepper.Start, 1 << 20, out _));
    }

    [Fact]
    public void AModelFromOutsideIsScoredAndMixed()
    {
        var model = new Alternating();
        Assert.Equal(0.7, model.Probability("tock", "<s>", "tick"), 1e-12);
        Assert.Equal(0.2, model.Probability("tick", "<s>", "tick"), 1e-12);
        double[] scores = TextScorer.Tokens(model, Corpus.FromLines(["tick tock tock"]).Read(Job), Job);
        Assert.Equal([0.7, 0.7, 0.2, 0.1], scores.Select(score => Math.Round(Math.Pow(10, score), 9)));
        AssertStepsLikeLookUps(Interpolation.Mix([model, Toy.Model(1, 2, words: 3)], null, Job));
        Assert.Equal("NotStatic", Assert.Throws<LmAdaptException>(() => model.ToBackoff(Job)).Id);
    }

    private static void AssertStepsLikeLookUps(LanguageModel model)
    {
        ModelStepper stepper = model.CreateStepper();
        var random = new SeededRandom(7);
        string[] words = [.. Toy.Words(model).Where(word => word != "</s>"), "never-seen"];
        for (int sentence = 0; sentence < 200; sentence++)
        {
            bool isAtStart = sentence % 2 == 0;
            ModelState state = isAtStart ? stepper.Start : stepper.Empty;
            List<string> history = isAtStart ? ["<s>"] : [];
            for (int left = random.Next(9); left >= 0; left--)
            {
                string word = left == 0 ? "</s>" : words[random.Next(words.Length)];
                double score = stepper.Step(state, model.Vocabulary.GetId(word), out state);
                Assert.Equal(model.GetLog10Probability(word, [.. history]), score, 1e-9);
                history.Add(word);
            }
        }
    }

    // Uses only what another assembly could.
    private sealed class Alternating() : CustomModel("alternating", 2, Vocabulary.FromWords(["tick", "tock"]))
    {
        public override ModelStepper CreateStepper() => new Stepper(Vocabulary);

        private sealed class Stepper(Vocabulary vocabulary) : ModelStepper
        {
            public override ModelState Start => new(vocabulary.GetId("tick"));

            public override ModelState Empty => Start;

            public override double Step(ModelState state, int word, out ModelState after)
            {
                string spelling = vocabulary.GetWord(word);
                after = new(vocabulary.GetId(spelling == "tick" ? "tock" : "tick"));
                if (spelling == "<unk>") return -99;
                if (spelling == "</s>") return Math.Log10(0.1);
                return Math.Log10(word == state.Id ? 0.7 : 0.2);
            }
        }
    }
}
