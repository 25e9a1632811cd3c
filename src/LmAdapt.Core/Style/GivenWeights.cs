using System.Globalization;
using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>Weights that the user supplies: one for each sentence, one for each document, or one for all.</summary>
internal static class GivenWeights
{
    // Counting holds weights in single precision, and adds up billions of them.
    private const double Largest = 1e15;

    private const string Rule = "Give a number from 0, which leaves the sentence out, to 1e15.";

    /// <summary>Reads a file of one number a line. Blank lines are skipped, so the file can mirror its text.</summary>
    public static double[] Read(string path, Job job) => [.. InputFile.ReadLines(path, null, job).Where(line => !string.IsNullOrWhiteSpace(line.Text)).Select(line =>
        double.TryParse(line.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double weight) && IsValid(weight) ? weight
        : throw new LmAdaptException("InvalidWeight", $"'{line.Text.Substring(0, Math.Min(40, line.Text.Length))}' is not a weight. {Rule}", path, line.Number))];

    public static Corpus Apply(Corpus corpus, IReadOnlyList<double> weights, Job job)
    {
        for (int i = 0; i < weights.Count; i++)
        {
            if (!IsValid(weights[i])) throw new LmAdaptException("InvalidWeight", FormattableString.Invariant($"Weight {i + 1} is {weights[i]}. {Rule}"));
        }

        SentenceList text = corpus.Read(job);
        IEnumerable<double> each = weights.Count == text.Count ? weights
            : weights.Count == text.Documents.Count ? text.Documents.SelectMany((document, k) => document.Sentences.Select(_ => weights[k]))
            : weights.Count == 1 ? Enumerable.Repeat(weights[0], text.Count)
            : throw new LmAdaptException("WeightCountMismatch", FormattableString.Invariant(
                $"There are {weights.Count} weights for {text.Count} sentences in {text.Documents.Count} documents. Give one for each sentence, or for each document, or one in all."));
        return new(corpus.Name, text.WithWeights([.. each.Select(weight => weight > 0 ? Math.Max(weight, StyleEvidence.LeastWeight) : 0)]));
    }

    private static bool IsValid(double weight) => weight is >= 0 and <= Largest;
}
