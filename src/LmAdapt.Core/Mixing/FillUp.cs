using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>How models are combined.</summary>
public enum MergeMethod
{
    /// <summary>A weighted sum.</summary>
    Linear,

    /// <summary>A weighted sum, after each model has been filled up from the others.</summary>
    Complementary,

    /// <summary>The last model's n-grams, with what they leave over shared as the models before it would.</summary>
    FillUp,
}

/// <summary>
/// Fill-up, the baseline of Kneser, Peters and Klakow: a model keeps its stored n-grams, and shares each history's left-over mass
/// in proportion to another model. That is exact at the n-grams of either model; beyond them the result backs off to itself.
/// </summary>
internal static class FillUp
{
    // Less mass than this is rounding noise, and a share of nothing would make the other model's words impossible.
    private const double LeastMass = 1e-6;

    /// <summary>The first model is the background, and each later one is filled up from the result so far.</summary>
    public static BackoffModel Chain(IReadOnlyList<LanguageModel> models, Job job) => models.Count == 0
        ? throw new LmAdaptException("NoModel", "There is no model to fill up. Pipe in the background and then the model to keep.")
        : models.Select(model => BackoffModel.Prepare(model, job)).Aggregate((background, kept) => Merge(kept, background, job));

    /// <summary>Complementary back-off: each model filled up from the others in equal parts, ready to be interpolated.</summary>
    public static IReadOnlyList<LanguageModel> Complement(IReadOnlyList<LanguageModel> models, Job job)
    {
        BackoffModel[] all = [.. models.Select(model => BackoffModel.Prepare(model, job))];
        return all.Length == 1 ? all : [.. all.Select((kept, k) => Merge(kept, Evenly([.. all.Where((_, other) => other != k)], job), job))];
    }

    public static BackoffModel Merge(BackoffModel kept, BackoffModel other, Job job)
    {
        NGramTrie union = TrieUnion.Of([kept.Trie, other.Trie], Vocabulary.Union([kept.Vocabulary, other.Vocabulary]), job, out IntegerArray[] places);
        NativeArray<float> probabilities = Projection.Onto(union, other, job);

        // Logarithms of probabilities are never positive, so 1 marks the n-grams that the kept model lacks.
        using NativeArray<float> own = job.Allocate<float>(union.NodeCount);
        job.For(own.Length, 1 << 18, (begin, end) => own.Slice(begin, (int)(end - begin)).Fill(1));
        for (long node = 1; node < kept.Trie.NodeCount; node++)
        {
            long place = places[0][node];
            if (node >= kept.Trie.LevelStart(2) || KeepsUnigram(kept, (int)node - 1, probabilities[place])) own[place] = Math.Min(0, kept.Probabilities[node]);
        }

        foreach (IntegerArray place in places) place.Dispose();
        for (int length = 0; length < union.Order; length++) union.Sweep(length, job, histories => Share(union, histories, own, probabilities));
        return BackoffSolver.Solve($"{kept.Name} filled up from {other.Name}", union, probabilities, job);
    }

    // Unigrams list a whole vocabulary, seen or not, and leave nothing over. Below higher orders they only serve backing off,
    // which is the other model's part, so they are kept just for the words that it lacks. In a unigram model, <unk> is the left-over mass.
    private static bool KeepsUnigram(BackoffModel kept, int word, float otherScore) => word >= Vocabulary.End && (kept.Order == 1 || otherScore <= Log10.Zero);

    private static BackoffModel Evenly(BackoffModel[] models, Job job) => models.Length == 1 ? models[0] : Interpolation.Mix(models, null, job).ToBackoff(job);

    // γ(h) = (1 − Σ_S(h) p_kept(w|h)) / (1 − Σ_S(h) p_other(w|h)), over the words that the kept model stores.
    [MethodImpl(Hot.Loop)]
    private static void Share(NGramTrie union, Histories histories, NativeArray<float> own, NativeArray<float> probabilities)
    {
        foreach (long history in histories)
        {
            long first = union.FirstChild(history), end = union.EndChild(history);
            double left = 1, room = 1;
            for (long node = first; node < end; node++)
            {
                if (own[node] > 0 || union.Word(node) == Vocabulary.Start) continue;
                left -= Log10.Power(own[node]);
                room -= Log10.Power(probabilities[node]);
            }

            double scale = Log10.Of(Math.Max(left, LeastMass) / Math.Max(room, LeastMass));
            for (long node = first; node < end; node++)
            {
                if (own[node] <= 0) probabilities[node] = own[node];
                else if (probabilities[node] > Log10.Zero) probabilities[node] = (float)Math.Min(0, probabilities[node] + scale);
            }
        }
    }
}
