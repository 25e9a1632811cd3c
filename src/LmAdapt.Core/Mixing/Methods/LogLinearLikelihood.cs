using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// The log10 probability, per token, that a log-linear merge gives some text, as a function of the weights. With u = Π p_k^λ_k,
/// the normaliser is z(h) = Σ u(w|h) + bo(h)·(z(h') − Σ u(w|h')) over the words stored after h, so only the text's histories are summed.
/// </summary>
internal sealed class LogLinearLikelihood
{
    private readonly MergeComponent[] components;
    private readonly double[] rarest;
    private readonly NGramTrie union;
    private readonly Job job;

    // Shorter histories come first.
    private readonly Context[] contexts;

    // Each component's log10 probability of the text.
    private readonly double[] textScores;
    private readonly double tokens;

    /// <param name="rarest">Each component's unigram score for a word that it lacks.</param>
    public LogLinearLikelihood(MergeComponent[] components, double[] rarest, NGramTrie union, HeldOutEvent[] events, Job job)
    {
        this.components = components;
        this.rarest = rarest;
        this.union = union;
        this.job = job;
        textScores = new double[components.Length];
        IntegerArray suffixes = union.Suffixes(job);
        var counts = new Dictionary<long, int> { [NGramTrie.Root] = 0 };
        foreach (HeldOutEvent each in events)
        {
            int[] words = union.NGram(each.History);
            for (int k = 0; k < components.Length; k++) textScores[k] += each.Count * Score(k, words, each.Word);
            for (long history = each.History; !counts.ContainsKey(history); history = suffixes[history]) counts[history] = 0;
            counts[each.History] += each.Count;
            tokens += each.Count;
        }

        long[] histories = [.. counts.Keys.OrderBy(history => history)];
        contexts = new Context[histories.Length];
        job.For(histories.Length, at =>
        {
            long history = histories[at];
            contexts[at] = Describe(history, suffixes[history], Array.BinarySearch(histories, suffixes[history]), counts[history]);
        });
    }

    public double Of(double[] weights)
    {
        var stored = new double[contexts.Length];
        var lower = new double[contexts.Length];
        job.For(contexts.Length, 64, (begin, end) =>
        {
            for (long at = begin; at < end; at++)
            {
                stored[at] = SumOfProducts(contexts[at].Scores, weights);
                lower[at] = SumOfProducts(contexts[at].LowerScores, weights);
            }
        });

        double total = textScores.Select((score, k) => weights[k] * score).Sum();
        var normalisers = new double[contexts.Length];
        for (int at = 0; at < contexts.Length; at++)
        {
            Context context = contexts[at];
            double rest = at == 0 ? 0 : Math.Max(0, normalisers[context.Suffix] - lower[at]);
            normalisers[at] = stored[at] + (SumOfProducts(context.Backoffs, weights) * rest);
            total -= context.Count * Log10.Of(normalisers[at]);
        }

        return total / tokens;
    }

    // The scores lie word by word, one for each component.
    [MethodImpl(Hot.Loop)]
    private static double SumOfProducts(float[] scores, double[] weights)
    {
        double sum = 0;
        for (int first = 0; first < scores.Length; first += weights.Length)
        {
            double product = 0;
            for (int k = 0; k < weights.Length; k++) product += weights[k] * scores[first + k];
            sum += Log10.Power(product);
        }

        return sum;
    }

    private Context Describe(long history, long suffix, int suffixIndex, int count)
    {
        int[] words = union.NGram(history);
        float[] backoffs = [.. components.Select(component => (float)component.Backoff(words))];
        float[] lower = history == NGramTrie.Root ? [] : ScoresOfChildren(history, union.NGram(suffix));
        return new(ScoresOfChildren(history, words), lower, backoffs, suffixIndex, count);
    }

    private float[] ScoresOfChildren(long history, int[] after)
    {
        var scores = new List<float>();
        for (long node = union.FirstChild(history); node < union.EndChild(history); node++)
        {
            int word = union.Word(node);
            bool isPredicted = word != Vocabulary.Start && !(word == Vocabulary.Unknown && union.Vocabulary.IsClosed);
            for (int k = 0; isPredicted && k < components.Length; k++) scores.Add((float)Score(k, after, word));
        }

        return [.. scores];
    }

    private double Score(int k, ReadOnlySpan<int> history, int word)
    {
        if (!components[k].Lacks(word)) return components[k].Score(history, word);
        double score = rarest[k];
        for (int first = 0; first < history.Length; first++) score += components[k].Backoff(history.Slice(first));
        return score;
    }

    /// <param name="Suffix">The index of the history that this one backs off to.</param>
    /// <param name="Count">How many tokens of the text have this as their longest history.</param>
    private sealed record Context(float[] Scores, float[] LowerScores, float[] Backoffs, int Suffix, int Count);
}
