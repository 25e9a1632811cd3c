using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// p(w|h) = Σ λ_k(h)·p_k(w|h), with the weights of a <see cref="Gate"/>: exact at the union of the components' n-grams.
/// </summary>
/// <remarks>
/// A <see cref="MergeRule"/> would pass over the union once for each of some seven components, with a rescaled copy of each.
/// This rescales, mixes and solves in one walk down a <see cref="SuffixTree"/>, in little more memory than the result's.
/// </remarks>
internal sealed class GatedMerge : IDisposable
{
    private const int WordsPerTask = 64;

    private readonly NGramTrie union;
    private readonly IGatedPart[] parts;
    private readonly SuffixTree tree;
    private readonly NativeArray<float> probabilities;
    private readonly NativeArray<float> backoffs;

    private GatedMerge(IReadOnlyList<LanguageModel> components, Gate gate, Vocabulary vocabulary, Job job)
    {
        LanguageModel[] kept = [.. components.Select(model => (model as RescaledModel)?.WithoutSilentWords() ?? model)];
        using (var joined = new JoinedNGrams(kept.OfType<RescaledModel>().Select(model => model.Source), vocabulary, job))
        {
            union = joined.Union;
            parts = [.. kept.Select((model, column) => PartOf(model, joined, gate, column, job))];
        }

        union = union.PackWords(job);
        tree = new(union, job);
        probabilities = job.Allocate<float>(union.NodeCount);
        backoffs = job.Allocate<float>(union.HistoryCount);
    }

    /// <param name="components">Each is a <see cref="RescaledModel"/> or a <see cref="ClassModel"/>.</param>
    public static BackoffModel Merge(IReadOnlyList<LanguageModel> components, Gate gate, Vocabulary vocabulary, string name, Job job)
    {
        using var merge = new GatedMerge(components, gate, vocabulary, job);
        merge.Run(gate, job);
        return new(name, merge.union, merge.probabilities, merge.backoffs);
    }

    public void Dispose()
    {
        tree.Dispose();
        foreach (RescaledPart part in parts.OfType<RescaledPart>()) part.Dispose();
    }

    private static IGatedPart PartOf(LanguageModel model, JoinedNGrams joined, Gate gate, int column, Job job) =>
        model is ClassModel classes ? new ClassPart(classes, column)
        : new RescaledPart((RescaledModel)model, joined, gate, column, job);

    private void Run(Gate gate, Job job)
    {
        HistoryBatch root = NewBatch();
        root.OpenRoot();
        for (int k = 0; k < parts.Length; k++) root[0].Columns[k] = new(Backoff: 0, Sum: 1, Odds: Log10.Power(gate.Constant(k)));
        Complete(root);
        Offer(root, 0);

        // Each thread has a batch for each length of history.
        using var batches = new ThreadLocal<HistoryBatch[]>(() => [.. Enumerable.Range(1, union.Order - 1).Select(_ => NewBatch())]);
        ChildRange words = tree.Extensions(NGramTrie.Root);
        job.For(words.Count, WordsPerTask, (begin, end) =>
        {
            job.Progress("Mixing the models", (double)begin / words.Count);
            Visit(new(words.First + begin, end - begin), root, batches.Value!);
        });
    }

    private HistoryBatch NewBatch() => new(union, parts.Length);

    // Completes the histories at these places, whose suffix "shorter" has on offer, and then the longer ones that end in each.
    [MethodImpl(Hot.Loop)]
    private void Visit(ChildRange places, HistoryBatch shorter, ReadOnlySpan<HistoryBatch> batches)
    {
        HistoryBatch batch = batches[0];
        while (places.Count > 0)
        {
            batch.Open(tree, places, shorter);
            places = new(places.First + batch.Count, places.Count - batch.Count);
            Complete(batch);
            for (int index = 0; index < batch.Count; index++)
            {
                ChildRange longer = tree.Extensions(batch.Histories[index]);
                if (longer.Count == 0) continue;
                Offer(batch, index);
                Visit(longer, batch, batches.Slice(1));
                batch.Withdraw();
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private unsafe void Complete(HistoryBatch batch)
    {
        for (int index = 0; index < batch.Count; index++)
        {
            Bits.Prefetch(probabilities.Pointer + batch.FirstChild(index));
            Bits.Prefetch(backoffs.Pointer + batch.Histories[index]);
        }

        foreach (IGatedPart part in parts) part.Score(batch);
        Span<double> weights = stackalloc double[parts.Length];
        for (int index = 0; index < batch.Count; index++)
        {
            HistoryScores scores = batch[index];
            if (scores.Words.IsEmpty) continue;
            Weigh(scores.Columns, weights);
            Span<float> merged = probabilities.Slice(batch.FirstChild(index), scores.Words.Length);
            backoffs[batch.Histories[index]] = Mix(scores, weights, merged);
        }
    }

    // Each weight is λ_k(h) over the sum of the component's cells, so that it makes a share of the mixture from a cell.
    [MethodImpl(Hot.Inline)]
    private static void Weigh(ReadOnlySpan<ScoreColumn> columns, Span<double> weights)
    {
        double total = 0;
        for (int k = 0; k < weights.Length; k++) total += columns[k].Odds;
        for (int k = 0; k < weights.Length; k++) weights[k] = columns[k].Sum > 0 ? columns[k].Odds / (total * columns[k].Sum) : 0;
    }

    // Writes a history's log10 probabilities and gives its log10 back-off weight. The mixture's column still has the suffix's values.
    [MethodImpl(Hot.Loop)]
    private static float Mix(HistoryScores scores, ReadOnlySpan<double> weights, Span<float> merged)
    {
        int mixture = weights.Length;
        double room = scores.Columns[mixture].Sum;
        for (int row = 0; row < merged.Length; row++)
        {
            double probability = 0;
            for (int k = 0; k < weights.Length; k++) probability += weights[k] * scores[row, k];
            merged[row] = scores.Words[row] == Vocabulary.Start ? Log10.Zero : Log10.OfProbability(probability);
            room -= scores[row, mixture];
        }

        BackoffSolver.Balanced balanced = BackoffSolver.Balance(merged, room);
        scores.Columns[mixture] = new(balanced.Backoff, balanced.Sum, Odds: 0);
        return balanced.Log10Backoff;
    }

    // Longer histories are solved against the probabilities as they are stored, so the mixture's column takes the rounded ones.
    [MethodImpl(Hot.Loop)]
    private void Offer(HistoryBatch batch, int index)
    {
        HistoryScores scores = batch[index];
        long first = batch.FirstChild(index);
        for (int row = 0; row < scores.Words.Length; row++) scores[row, parts.Length] = Log10.Power(probabilities[first + row]);
        batch.Offer(index);
    }
}
