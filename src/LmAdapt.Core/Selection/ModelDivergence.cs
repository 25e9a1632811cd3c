using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>How far a model is from a reference, on text that the reference would say.</summary>
/// <param name="RelativeEntropy">In nats a token.</param>
/// <param name="UnsharedMass">The share of the reference's tokens that are <c>&lt;unk&gt;</c> or words that the model lacks.</param>
public sealed record RelativeEntropyResult(string Model, string Reference, double RelativeEntropy, double UnsharedMass)
{
    public double Bits => RelativeEntropy / Math.Log(2);

    /// <summary>The model's perplexity over the reference's own.</summary>
    public double PerplexityRatio => Math.Exp(RelativeEntropy);
}

/// <summary>
/// The relative entropy rate Σ p(h)·D(h) between two back-off models, in one pass over the union of their n-grams: the
/// words that a history does not store contribute what they do after its suffix (Sethy et al., appendix A). Words that are
/// not in both vocabularies form one outcome with <c>&lt;unk&gt;</c>; as history, a model backs off past those that it lacks.
/// </summary>
internal sealed class ModelDivergence
{
    private readonly BackoffModel p, q;
    private readonly bool[] shared;
    private readonly IntegerArray suffixes;
    private readonly NativeArray<Sums> sums;

    private ModelDivergence(BackoffModel p, BackoffModel q, bool[] shared, NativeArray<Sums> sums, Job job) =>
        (this.p, this.q, this.shared, this.sums, suffixes) = (p, q, shared, sums, p.Trie.Suffixes(job));

    public static RelativeEntropyResult Measure(LanguageModel reference, LanguageModel model, Job job)
    {
        BackoffModel p = BackoffModel.Prepare(reference, job), q = BackoffModel.Prepare(model, job);
        Vocabulary vocabulary = Vocabulary.Union([p.Vocabulary, q.Vocabulary]).WithClosure(false);
        int[] inP = vocabulary.MapTo(p.Vocabulary), inQ = vocabulary.MapTo(q.Vocabulary);
        bool[] shared = [.. inP.Select((id, word) => id >= Vocabulary.End && inQ[word] >= Vocabulary.End)];
        if (!shared.Skip(Vocabulary.FirstWord).Contains(true))
        {
            throw new LmAdaptException("NoSharedWords", "The two models share no word. Check that they are of the same language and case.");
        }

        BackoffModel[] aligned = AlignedModels.Of([p, q], vocabulary, job);
        using NGramTrie union = aligned[0].Trie;
        using NativeArray<Sums> sums = job.Allocate<Sums>(union.HistoryCount);
        var divergence = new ModelDivergence(aligned[0], aligned[1], shared, sums, job);
        for (int level = 0; level < union.Order; level++)
        {
            int length = level;
            job.Progress($"Comparing {length + 1}-grams");
            union.Sweep(length, job, histories => divergence.Sum(histories, length));
        }

        using NativeArray<double> states = StationaryDistribution.OfStates(divergence.p, job);
        double total = 0, unshared = 0;
        for (long history = 0; history < states.Length; history++)
        {
            (double share, Sums sum) = (states[history], sums[history]);
            if (share < 1e-15) continue;
            total += share * (sum.Divergence + (sum.OtherP > 1e-12 ? sum.OtherP * Math.Log(sum.OtherP / Math.Max(0, sum.OtherQ)) : 0));
            unshared += share * sum.OtherP;
        }

        if (double.IsInfinity(total)) job.Warn($"{model.Name}: The model has no <unk> and lacks words of the reference, so the relative entropy is infinite.");
        return new(model.Name, reference.Name, Math.Max(0, total), unshared);
    }

    [MethodImpl(Hot.Loop)]
    private void Sum(Histories histories, int length)
    {
        NGramTrie trie = p.Trie;
        foreach (long history in histories)
        {
            Sums own = default, rest = length == 0 ? default : sums[suffixes[history]];
            for (long node = trie.FirstChild(history), end = trie.EndChild(history); node < end; node++)
            {
                int word = trie.Word(node);
                if (word == Vocabulary.Start) continue;
                own.Add(1, shared[word], p.Probabilities[node], q.Probabilities[node]);
                if (length > 0) rest.Add(-1, shared[word], p.Lower(suffixes, history, node, length), q.Lower(suffixes, history, node, length));
            }

            double logP = length == 0 ? 0 : p.Backoffs[history], logQ = length == 0 ? 0 : q.Backoffs[history], backoff = Log10.Power(logP);
            own.Divergence += backoff * (rest.Divergence + (rest.SharedP * (logP - logQ) * Log10.Ln10));
            own.SharedP += backoff * rest.SharedP;
            own.OtherP += backoff * rest.OtherP;
            own.OtherQ += Log10.Power(logQ) * rest.OtherQ;
            sums[history] = own;
        }
    }

    /// <summary>After one history: Σ p·ln(p/q) and Σ p over the shared words, and each model's mass on the others.</summary>
    private struct Sums
    {
        public double Divergence, SharedP, OtherP, OtherQ;

        [MethodImpl(Hot.Inline)]
        public void Add(int sign, bool isShared, double logP, double logQ)
        {
            double mass = sign * Log10.Power(logP);
            if (isShared) (Divergence, SharedP) = (Divergence + (mass * (logP - logQ) * Log10.Ln10), SharedP + mass);
            else (OtherP, OtherQ) = (OtherP + mass, OtherQ + (sign * Log10.Power(logQ)));
        }
    }
}
