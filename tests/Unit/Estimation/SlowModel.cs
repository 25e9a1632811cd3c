using LmAdapt.Estimation;

namespace LmAdapt.Tests.Estimation;

/// <summary>The smoothing methods straight from their definitions, on strings and dictionaries.</summary>
internal sealed class SlowModel
{
    private readonly Dictionary<string, int> raw = [], adjusted = [];
    private readonly Dictionary<(string, string), double> known = [];
    private readonly Dictionary<int, Func<int, double>> discounts = [];
    private readonly Smoothing smoothing;
    private readonly int[] minCount;
    private readonly string[] words;

    public SlowModel(string[] lines, int order, Smoothing smoothing, params int[] minCount)
    {
        (this.smoothing, this.minCount) = (smoothing, minCount);
        foreach (string[] tokens in lines.Select(line => $"<s> {line} </s>".Split(' ')))
        {
            for (int start = 0; start < tokens.Length; start++)
            {
                for (int length = 1; length <= order && start + length <= tokens.Length; length++)
                {
                    string ngram = string.Join(" ", tokens, start, length);
                    raw[ngram] = (raw.TryGetValue(ngram, out int count) ? count : 0) + 1;
                }
            }
        }

        raw.Remove("<s>");
        words = [.. raw.Keys.Where(ngram => Length(ngram) == 1), "<unk>"];
        foreach (string ngram in raw.Keys)
        {
            bool continues = smoothing is Smoothing.KneserNey or Smoothing.ModifiedKneserNey && Length(ngram) < order && !ngram.StartsWith("<s>", StringComparison.Ordinal);
            adjusted[ngram] = continues ? words.Append("<s>").Count(word => raw.ContainsKey($"{word} {ngram}")) : raw[ngram];
        }

        for (int length = 1; length <= order; length++)
        {
            discounts[length] = Discount([.. Enumerable.Range(0, 9).Select(k => (double)adjusted.Count(entry => entry.Value == k && Length(entry.Key) == length))]);
        }
    }

    public double Probability(string word, string[] history)
    {
        (string, string) key = (string.Join(" ", history), word);
        return known.TryGetValue(key, out double value) ? value : known[key] = Compute(word, history);
    }

    private static int Length(string ngram) => ngram.Split(' ').Length;

    private Func<int, double> Discount(double[] t)
    {
        double y = t[1] / (t[1] + (2 * t[2]));
        double[] d = [1 - (2 * y * t[2] / t[1]), 2 - (3 * y * t[3] / t[2]), 3 - (4 * y * t[4] / t[3])];
        if (t[1] * t[2] * t[3] == 0 || d.Any(value => value <= 0)) d = [0.5, 1, 1.5];
        int cut = Enumerable.Range(2, 6).LastOrDefault(k => (k + 1) * t[k + 1] < t[1] && Enumerable.Range(1, k).All(r => Share(r, k) is > 0 and < 1));
        return count => smoothing switch
        {
            Smoothing.WittenBell => 0,
            Smoothing.ModifiedKneserNey => d[Math.Min(count, 3) - 1],
            Smoothing.Katz => cut == 0 ? 0.5 : count > cut ? 0 : count * (1 - Share(count, cut)),
            _ => t[1] * t[2] == 0 ? 0.5 : y,
        };

        double Share(int r, int k) => (((r + 1) * t[r + 1] / t[r] / r) - ((k + 1) * t[k + 1] / t[1])) / (1 - ((k + 1) * t[k + 1] / t[1]));
    }

    private double Compute(string word, string[] history)
    {
        string[] seen = [.. words.Where(other => raw.ContainsKey(NGram(other)))];
        if (seen.Length == 0) return Lower(word);
        double total = seen.Sum(other => adjusted[NGram(other)]) + (smoothing == Smoothing.WittenBell ? seen.Length : 0);
        Dictionary<string, double> kept = seen.Where(other => raw[NGram(other)] >= minCount[Math.Min(history.Length, minCount.Length - 1)])
            .ToDictionary(other => other, other => adjusted[NGram(other)] - discounts[history.Length + 1](adjusted[NGram(other)]));
        if (kept.Values.Sum() == total) total++;
        double freed = 1 - (kept.Values.Sum() / total);
        bool isStored = kept.TryGetValue(word, out double own);
        if (smoothing != Smoothing.Katz) return (own / total) + (freed * Lower(word));
        return isStored ? own / total : freed * Lower(word) / words.Except(kept.Keys).Sum(Lower);

        string NGram(string last) => string.Join(" ", history.Append(last));
        double Lower(string other) => history.Length == 0 ? 1.0 / words.Length : Probability(other, [.. history.Skip(1)]);
    }
}
