using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>
/// Online MDE with exact normalisation. All words outside the cache share one factor, so dividing by it leaves
/// p(w|h)·(1 + δ(w)) / (1 + d(h)), where δ is 0 for them and d(h) = Σ δ(w)·p(w|h) runs over the cache alone.
/// </summary>
internal sealed class MdeCacheState(CacheModel model) : CacheState(model)
{
    // Reading a history's words in a row beats searching it for each cached word until it has this many times more.
    private const int SearchCost = 16;

    private readonly BackoffModel background = (BackoffModel)model.Background;
    private readonly double[] excess = new double[model.Vocabulary.Size];
    private readonly List<int> raised = [];
    private readonly Dictionary<long, double> sums = [];

    [MethodImpl(Hot.Loop)]
    public override void Learn(ReadOnlySpan<int> tokens)
    {
        base.Learn(tokens);
        if (IsEmpty) return;
        foreach (int word in raised) excess[word] = 0;
        raised.Clear();
        sums.Clear();

        // α(w) = (p_a(w)/p(w))^β over the common (1 − λ)^β. Sentence ends keep α = 1, and the cache shares what they leave.
        double weight = Model.CacheWeight, odds = weight * (1 - Model.Marginal[Vocabulary.End]) / (1 - weight);
        Raise(Vocabulary.End, 1 / (1 - weight));
        foreach (int word in Counts.Keys)
        {
            if (Model.Marginal[word] > 0) Raise(word, 1 + (odds * Frequency(word) / Model.Marginal[word]));
        }
    }

    internal override double Log10Probability(ReadOnlySpan<int> history, int word) =>
        background.Log10Probability(history, word) + Log10.Of((1 + excess[word]) / (1 + Excess(history.Slice(Math.Max(0, history.Length - Order + 1)))));

    private void Raise(int word, double ratio)
    {
        excess[word] = Log10.Power(Model.Beta * Log10.Of(ratio)) - 1;
        raised.Add(word);
    }

    // d(h) = Σ_S(h) δ(w)·(p(w|h) − bo(h)·p(w|h')) + bo(h)·d(h').
    [MethodImpl(Hot.Loop)]
    private double Excess(ReadOnlySpan<int> history)
    {
        NGramTrie trie = background.Trie;
        long context = trie.Find(history);
        if (context == NGramTrie.None) return Excess(history.Slice(1));
        if (sums.TryGetValue(context, out double sum)) return sum;
        ReadOnlySpan<int> shorter = history.IsEmpty ? history : history.Slice(1);
        double backoff = history.IsEmpty ? 0 : Log10.Power(background.Backoffs[context]);
        long first = trie.FirstChild(context), end = trie.EndChild(context);
        if (history.IsEmpty || end - first > (long)SearchCost * raised.Count)
        {
            foreach (int word in raised) sum += Gain(trie.FindChild(context, word), word, shorter, backoff);
        }
        else
        {
            for (long node = first; node < end; node++) sum += Gain(node, trie.Word(node), shorter, backoff);
        }

        return sums[context] = history.IsEmpty ? sum : sum + (backoff * Excess(shorter));
    }

    [MethodImpl(Hot.Inline)]
    private double Gain(long node, int word, ReadOnlySpan<int> shorter, double backoff) => node == NGramTrie.None || excess[word] == 0 ? 0
        : excess[word] * (Log10.Power(background.Probabilities[node]) - (backoff * Log10.Power(background.Log10Probability(shorter, word))));
}
