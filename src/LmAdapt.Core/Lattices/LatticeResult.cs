using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>What a set of lattices can give. Rates run from 0 to 1.</summary>
/// <param name="Words">The words of the reference.</param>
/// <param name="LinksPerWord">Links with a word, for each word of the reference.</param>
/// <param name="OracleErrorRate">The error rate of the paths nearest to the reference: no model can do better.</param>
/// <param name="WordErrorRate">The error rate at the tuned weights; null, like them, without a model or LM scores.</param>
public sealed record LatticeResult(
    int Lattices, long Words, double LinksPerWord, long OracleErrors, double OracleErrorRate,
    double? LmFactor, double? InsertionPenalty, double? WordErrorRate)
{
    internal static LatticeResult Measure(
        IReadOnlyList<Lattice> lattices, Transcript reference, LanguageModel? model, RescoringOptions options, Job job)
    {
        reference = reference.AsReference();
        long words = 0;
        long oracle = 0;
        job.For(lattices.Count, index =>
        {
            job.Progress("Finding the oracle paths", (double)index / lattices.Count);
            var truth = new LatticeReference(reference, lattices[index]);
            Interlocked.Add(ref words, truth.WordCount);
            Interlocked.Add(ref oracle, truth.OracleErrors(job));
        });
        double total = Math.Max(1, words);
        double density = lattices.Sum(lattice => (long)lattice.Links.Count(link => link.IsWord)) / total;
        var result = new LatticeResult(lattices.Count, words, density, oracle, oracle / total, null, null, null);
        if (model is null && !lattices.All(lattice => lattice.HasLmScores)) return result;
        (PathWeights weights, long errors) = WeightTuner.Tune(new Rescorer(lattices, model, job), reference, options, job);
        return result with { LmFactor = weights.LmFactor, InsertionPenalty = weights.InsertionPenalty, WordErrorRate = errors / total };
    }
}
