using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

public class MdeTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 10)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Both_forms_follow_the_papers_equations(int seed)
    {
        var job = new Job();
        BackoffModel model = Background(seed);
        string[] lines = Toy.Lines(seed + 50, sentences: 8, words: 4, first: 2), words = Toy.Words(model);
        Dictionary<string, double> marginal = SlowMarginal(model);
        Assert.All(words, word => Assert.Equal(marginal[word], model.Marginal(job)[model.Vocabulary.IdOf(word)], 1e-5));

        string[] tokens = [.. lines.SelectMany(line => line.Split(' ')).Where(words.Contains)];
        double freed = 0.5 * tokens.Distinct().Count() / tokens.Length;
        Dictionary<string, double> alpha = words.ToDictionary(word => word, word => word == "</s>" ? 1
            : Math.Pow((Math.Max(0, tokens.Count(token => token == word) - 0.5) / tokens.Length * (1 - marginal["</s>"]) / marginal[word]) + freed, 0.7));
        BackoffModel exact = Mde.Adapt(model, Corpus.FromLines(lines), new() { Beta = 0.7 }, job);
        BackoffModel fast = Mde.Adapt(model, Corpus.FromLines(lines), new() { Beta = 0.7, Normalization = MdeNormalization.Accelerated }, job);
        Toy.AssertSumsToOne(exact);
        Toy.AssertSumsToOne(fast);
        foreach (string[] history in Toy.Histories(model))
        {
            string[] stored = [.. words.Where(word => model.Trie.Find([.. history.Append(word).Select(model.Vocabulary.IdOf)]) >= 0)];
            double z = words.Sum(Scaled), z0 = stored.Sum(Scaled) / stored.Sum(word => model.Probability(word, history));
            foreach (string word in words) Assert.Equal(Scaled(word) / z, exact.Probability(word, history), 1e-4);
            foreach (string word in stored) Assert.Equal(Scaled(word) / z0, fast.Probability(word, history), 1e-4);

            double Scaled(string word) => alpha[word] * model.Probability(word, history);
        }
    }

    [Fact]
    public void A_model_that_nearly_cycles_has_the_marginals_of_its_text()
    {
        BackoffModel model = Estimator.Estimate(Corpus.FromLines(Enumerable.Repeat("a b c", 5000)), new() { Smoothing = Smoothing.WittenBell }, new Job());
        Assert.All(["a", "b", "c", "</s>"], word => Assert.Equal(0.25, model.Marginal(new Job())[model.Vocabulary.IdOf(word)], 1e-3));
    }

    [Fact]
    public void A_text_without_a_known_word_is_refused() =>
        Assert.Equal("NoKnownWord", Assert.Throws<LmAdaptException>(() => Mde.Adapt(Toy.Model(1), Corpus.FromLines(["nothing known"]), new(), new Job())).Id);

    private static BackoffModel Background(int seed) => seed switch
    {
        < 7 => Toy.Model(seed, 1 + (seed % 4), (Smoothing)(seed % 5), words: 5),
        7 => Interpolation.Mix([Toy.Model(1, 3, words: 4), Toy.Model(2, 2, words: 4, first: 2)], [0.3, 0.7], new Job()).ToBackoff(new Job()),
        _ => Toy.WithGaps(seed),
    };

    // Power iteration over all full histories.
    private static Dictionary<string, double> SlowMarginal(LanguageModel model)
    {
        string[] words = Toy.Words(model);
        var moves = new Dictionary<string, (string Word, string Next, double P)[]>();
        Dictionary<string, double> states = new() { ["<s>"] = 1 }, marginal = [];
        for (int step = 0; step < 60; step++)
        {
            var flows = states.SelectMany(state => Moves(state.Key).Select(move => (move.Word, move.Next, Mass: state.Value * move.P))).ToList();
            states = flows.GroupBy(flow => flow.Next).ToDictionary(group => group.Key, group => group.Sum(flow => flow.Mass));
            marginal = flows.GroupBy(flow => flow.Word).ToDictionary(group => group.Key, group => group.Sum(flow => flow.Mass));
        }

        return marginal;

        (string Word, string Next, double P)[] Moves(string state)
        {
            string[] history = state.Split(' ');
            return moves.TryGetValue(state, out var known) ? known : moves[state] = [.. words.Select(word =>
                (word, word == "</s>" ? "<s>" : string.Join(" ", history.Skip(history.Length - 2).Append(word)), model.Probability(word, history)))];
        }
    }
}
