using LmAdapt.Models;

namespace LmAdapt.Tests.Selection;

/// <summary>Relative entropy by its definition, over every history of a tiny vocabulary. N-grams are words joined by spaces.</summary>
internal static class SlowDivergence
{
    public static string[] Sentences(Random random, int count, string letters) => [.. Enumerable.Range(0, count).Select(_ => string.Join(
        " ", Enumerable.Range(0, random.Next(1, 7)).Select(_ => letters[(int)(Math.Pow(random.NextDouble(), 2) * letters.Length)])))];

    public static string[] Outcomes(LanguageModel model) => [.. model.Vocabulary.GetWords().Where(word => word != "<s>")];

    public static string[] Split(string ngram) => ngram.Split([' '], StringSplitOptions.RemoveEmptyEntries);

    public static string Last(string ngram, int words) => string.Join(" ", Split(ngram).Skip(Split(ngram).Length - words));

    public static double Probability(LanguageModel model, string history, string word) => Math.Pow(10, model.GetLog10Probability(word, Split(history)));

    /// <summary>How often the model is in each history of up to <paramref name="length"/> words, by power iteration.</summary>
    public static Dictionary<string, double> Histories(LanguageModel model, int length)
    {
        string start = Last("<s>", length);
        var moves = new Dictionary<string, (string To, double Chance)[]>();
        var shares = new Dictionary<string, double> { [start] = 1 };
        for (int step = 0; step < 80; step++)
        {
            foreach (string history in shares.Keys.Where(history => !moves.ContainsKey(history)))
            {
                moves[history] = [.. Outcomes(model).Select(word => (word == "</s>" ? start : Last($"{history} {word}", length), Probability(model, history, word)))];
            }

            shares = shares.SelectMany(share => moves[share.Key].Select(move => (move.To, Mass: share.Value * move.Chance)))
                .GroupBy(move => move.To).ToDictionary(moves => moves.Key, moves => moves.Sum(move => move.Mass));
        }

        double total = shares.Values.Sum();
        return shares.ToDictionary(share => share.Key, share => share.Value / total);
    }

    public static double Of(LanguageModel p, Dictionary<string, double> histories, Func<string, string, double> q) => histories.Sum(history =>
        history.Value * Outcomes(p).Sum(word => Probability(p, history.Key, word) * Math.Log(Probability(p, history.Key, word) / q(history.Key, word))));

    /// <summary>The maximum-likelihood model of some sentences on the n-grams of P, with 1 added to each n-gram and each remainder.</summary>
    public static Func<string, string, double> OnStructureOf(BackoffModel p, IEnumerable<string> sentences)
    {
        HashSet<string> stored = [.. Enumerable.Range(1, (int)p.Trie.NodeCount - 1).Select(node => string.Join(" ", p.Trie.NGram(node).Select(id => p.Vocabulary[id])))];
        var events = new List<(string History, string Word)>();
        foreach (string sentence in sentences)
        {
            string[] words = ["<s>", .. Split(sentence).Select(word => p.Vocabulary.Contains(word) ? word : "<unk>"), "</s>"];
            for (int i = 1; i < words.Length; i++)
            {
                for (int n = 0; n <= Math.Min(i, p.Order - 1); n++) events.Add((string.Join(" ", words, i - n, n), words[i]));
            }
        }

        ILookup<string, string> after = events.ToLookup(seen => seen.History, seen => seen.Word);
        return Q;

        double Q(string history, string word)
        {
            string shorter = Last(history, Split(history).Length - 1);
            if (history != "" && !stored.Contains(history)) return Q(shorter, word);
            string[] own = [.. Outcomes(p).Where(next => stored.Contains($"{history} {next}".Trim()))];
            double total = after[history].Count() + own.Length + (history == "" ? 0 : 1);
            return own.Contains(word) ? (after[history].Count(next => next == word) + 1) / total
                : (after[history].Count(next => !own.Contains(next)) + 1) / total * Q(shorter, word) / (1 - own.Sum(next => Q(shorter, next)));
        }
    }
}
