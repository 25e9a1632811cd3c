using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>
/// Learning from positive and unlabelled examples (LPU). A linear support vector machine learns the in-domain sentences
/// against a sample of the pool; each further round takes a larger sample, less what the last machine called in-domain.
/// A sentence is its word counts, scaled to length 1. Words that the in-domain text has only once count as unknown, so
/// that unknown words occur on both sides.
/// </summary>
internal sealed class PositiveUnlabeledSvm
{
    private const int Rounds = 3, Epochs = 15;
    private const double Cost = 0.3;

    private readonly double[] weights;
    private double bias;

    private PositiveUnlabeledSvm(int features) => weights = new double[features];

    /// <summary>The signed distance of each sentence from the boundary, in margins: positive on the in-domain side.</summary>
    public static NativeArray<double> Score(SentenceList pool, SentenceList inDomain, SeededRandom random, Job job)
    {
        Vocabulary vocabulary = VocabularySelection.Select(inDomain, new() { MinCount = 2 }, job);
        int[] poolMap = pool.Vocabulary.MapTo(vocabulary);
        int[] domainMap = inDomain.Vocabulary.MapTo(vocabulary);
        using var order = PoolOrder.Shuffled(pool.Count, random, job);
        var counts = new Tally(vocabulary.Size);
        Example[] positives = [.. Enumerable.Range(0, inDomain.Count).Select(i => Example.Of(inDomain.Words(i), domainMap, 1, counts))];
        PositiveUnlabeledSvm? machine = null;
        for (int round = 0; round < Rounds; round++)
        {
            int[] sample = [.. order.Items.Take((int)Math.Min(pool.Count, (long)inDomain.Count << (2 * round)))];
            int[] negatives = machine is null ? sample : Array.FindAll(sample, i => machine.Decide(pool.Words(i), poolMap, counts) < 0);
            if (negatives.Length == 0) break;
            machine = new(vocabulary.Size);
            machine.Train([.. positives, .. negatives.Select(i => Example.Of(pool.Words(i), poolMap, -1, counts))], positives.Length, random, job);
        }

        NativeArray<double> scores = job.Allocate<double>(pool.Count);
        job.For(pool.Count, 1 << 15, (begin, end) =>
        {
            job.Progress("Scoring", (double)begin / pool.Count);
            var own = new Tally(vocabulary.Size);
            for (int i = (int)begin; i < end; i++) scores[i] = machine!.Decide(pool.Words(i), poolMap, own);
        });
        return scores;
    }

    [MethodImpl(Hot.Loop)]
    private static double Count(ReadOnlySpan<int> words, int[] map, Tally counts)
    {
        counts.Clear();
        foreach (int word in words) counts.Add(map[word], 1);
        double squares = 0;
        foreach (int word in counts.Touched) squares += counts[word] * counts[word];
        return 1 / Math.Sqrt(squares);
    }

    private double Decide(ReadOnlySpan<int> words, int[] map, Tally counts) => Decide(words, map, Count(words, map, counts));

    [MethodImpl(Hot.Loop)]
    private double Decide(ReadOnlySpan<int> words, int[] map, double scale)
    {
        double sum = 0;
        foreach (int word in words) sum += weights[map[word]];
        return bias + (sum * scale);
    }

    // Coordinate descent on the dual of the hinge loss. Both classes weigh the same; with its bias every example has a squared length of 2.
    [MethodImpl(Hot.Loop)]
    private void Train(Example[] examples, int positives, SeededRandom random, Job job)
    {
        double negativeCost = Cost * positives / (examples.Length - positives);
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            job.Progress("Training the classifier", (double)epoch / Epochs);
            random.Shuffle<Example>(examples);
            foreach (Example example in examples)
            {
                double gradient = (example.Label * Decide(example.Words, example.Map, example.Scale)) - 1;
                double dual = Math.Clamp(example.Dual - (gradient / 2), 0, example.Label > 0 ? Cost : negativeCost), step = (dual - example.Dual) * example.Label;
                (example.Dual, bias) = (dual, bias + step);
                foreach (int word in example.Words) weights[example.Map[word]] += step * example.Scale;
            }
        }
    }

    private sealed record Example(int[] Words, int[] Map, int Label, double Scale)
    {
        public double Dual { get; set; }

        public static Example Of(ReadOnlySpan<int> words, int[] map, int label, Tally counts) => new(words.ToArray(), map, label, Count(words, map, counts));
    }
}
