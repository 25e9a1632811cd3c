namespace LmAdapt.Tests.Style;

/// <summary>
/// Weighted estimation straight from its definitions, on strings: Kneser-Ney on expected counts (Zhang and Chiang, 2014) with
/// the whole distribution of every count, and interpolated Witten-Bell. It shares no code with the engine.
/// </summary>
internal sealed class SlowWeightedModel
{
    // For each n-gram, the chance of each of the events that it counts.
    private readonly Dictionary<string, List<double>> events = [];
    private readonly ILookup<string, string> byHistory;
    private readonly Dictionary<int, double[]> discounts = [];
    private readonly int words;

    public SlowWeightedModel(IReadOnlyList<string> sentences, IReadOnlyList<double> weights, int order, bool kneserNey)
    {
        foreach (int s in Enumerable.Range(0, sentences.Count).Where(s => weights[s] > 0))
        {
            string[] tokens = $"<s> {sentences[s]} </s>".Split(' ');
            for (int end = 2; end <= tokens.Length; end++)
            {
                for (int n = 1; n <= Math.Min(order, end); n++)
                {
                    if (!kneserNey || n == order || n == end) Add(string.Join(" ", tokens, end - n, n), weights[s]);
                }
            }
        }

        for (int n = order; kneserNey && n > 0; n--)
        {
            string[] level = [.. events.Keys.Where(nGram => nGram.Split(' ').Length == n)];
            double[] t = [.. Enumerable.Range(0, 5).Select(k => level.Sum(nGram => Distribution(nGram).ElementAtOrDefault(k)))];
            double y = t[1] / (t[1] + (2 * t[2]));
            discounts[n] = [0, 1 - (2 * y * t[2] / t[1]), 2 - (3 * y * t[3] / t[2]), 3 - (4 * y * t[4] / t[3])];
            if (Enumerable.Range(1, 3).Any(k => !(discounts[n][k] > 0 && discounts[n][k] <= k))) discounts[n] = [0, 0.5, 1, 1.5];
            foreach (string nGram in level.Where(_ => n > 1)) Add(nGram.Substring(nGram.IndexOf(' ') + 1), 1 - Distribution(nGram)[0]);
        }

        byHistory = events.Keys.ToLookup(nGram => nGram.Substring(0, Math.Max(0, nGram.LastIndexOf(' '))));
        words = byHistory[""].Count() + 1;
    }

    public double Probability(string word, string[] history)
    {
        double lower = history.Length == 0 ? 1.0 / words : Probability(word, [.. history.Skip(1)]);
        string[] seen = [.. byHistory[string.Join(" ", history)]];
        if (seen.Length == 0) return lower;
        string own = string.Join(" ", history.Append(word));
        double total = seen.Sum(nGram => events[nGram].Sum()), count = events.TryGetValue(own, out List<double>? chances) ? chances.Sum() : 0;
        if (discounts.Count == 0)
        {
            double types = seen.Length;
            return (count + (types * lower)) / (total + types);
        }

        return (count - (count > 0 ? Discount(own) : 0) + (seen.Sum(Discount) * lower)) / total;

        double Discount(string nGram) => Distribution(nGram).Select((chance, k) => chance * discounts[history.Length + 1][Math.Min(k, 3)]).Sum();
    }

    private void Add(string nGram, double chance) => (events.TryGetValue(nGram, out List<double>? known) ? known : events[nGram] = []).Add(chance);

    private double[] Distribution(string nGram) => events[nGram].Aggregate(new[] { 1.0 }, (before, chance) =>
        [.. Enumerable.Range(0, before.Length + 1).Select(k => (k < before.Length ? before[k] * (1 - chance) : 0) + (k > 0 ? before[k - 1] * chance : 0))]);
}
