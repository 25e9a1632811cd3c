using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// Fill-up, the baseline of Kneser, Peters and Klakow: a model keeps its stored n-grams, and shares each history's left-over mass
/// in proportion to another model. That is exact at the n-grams of either model; beyond them the result backs off to itself.
/// </summary>
internal static class FillUp
{
    // Less mass than this is rounding noise, and a share of nothing would make the other model's words impossible.
    private const double LeastMass = 1e-6;

    // Logarithms of probabilities are never positive.
    private const float NotKept = 1;

    /// <summary>The first model is the background, and each later one is filled up from the result so far.</summary>
    public static BackoffModel Chain(IReadOnlyList<LanguageModel> models, Job job)
    {
        if (models.Count == 0) throw Interpolation.NoModel();
        BackoffModel result = BackoffModel.Prepare(models[0], job);
        foreach (LanguageModel kept in models.Skip(1)) result = Merge(BackoffModel.Prepare(kept, job), result, job);
        return result;
    }

    /// <summary>Complementary back-off: each model filled up from the others in equal parts, ready to be interpolated.</summary>
    public static IReadOnlyList<LanguageModel> Complement(IReadOnlyList<LanguageModel> models, Job job)
    {
        BackoffModel[] all = [.. models.Select(model => BackoffModel.Prepare(model, job))];
        if (all.Length == 1) return all;
        var complements = new List<LanguageModel>();
        for (int k = 0; k < all.Length; k++)
        {
            BackoffModel[] others = [.. all.Take(k), .. all.Skip(k + 1)];
            BackoffModel rest = others.Length == 1 ? others[0] : Interpolation.Mix(others, null, job).ToBackoff(job);
            complements.Add(Merge(all[k], rest, job));
        }

        return complements;
    }

    public static LanguageModel MergeComplements(IReadOnlyList<LanguageModel> models, MergeRequest request, Job job) =>
        Interpolation.Merge(Complement(models, job), request, job);

    public static BackoffModel Merge(BackoffModel kept, BackoffModel other, Job job)
    {
        NGramTrie union;
        NativeArray<float> own;
        using (var joined = new JoinedNGrams([kept, other], Vocabulary.Union([kept.Vocabulary, other.Vocabulary]), job))
        {
            union = joined.Union;
            own = KeptScores(kept, other, joined, job);
        }

        using (own) return new Rule(union, other, own).Merge($"{kept.Name} filled up from {other.Name}", job);
    }

    // For each node of the union, the kept model's log10 probability or NotKept.
    private static NativeArray<float> KeptScores(BackoffModel kept, BackoffModel other, JoinedNGrams joined, Job job)
    {
        NativeArray<float> own = job.Allocate<float>(joined.Union.NodeCount);
        job.For(own.Length, 1 << 18, (begin, end) => own.Slice(begin, (int)(end - begin)).Fill(NotKept));
        IntegerArray places = joined.PlacesOf(kept);
        int[] inOther = kept.Vocabulary.MapTo(other.Vocabulary);

        // Unigrams list a whole vocabulary, seen or not, and leave nothing over. Below higher orders they only serve backing off,
        // which is the other model's part, so they are kept just for the words that it lacks. In a unigram model, <unk> is the left-over mass.
        for (int word = Vocabulary.End; word < inOther.Length; word++)
        {
            bool otherLacks = inOther[word] == Vocabulary.Unknown || other.Probabilities[NGramTrie.Unigram(inOther[word])] <= Log10.Zero;
            if (kept.Order == 1 || otherLacks) Keep(NGramTrie.Unigram(word));
        }

        for (long node = kept.Trie.LevelStart(2); node < kept.Trie.NodeCount; node++) Keep(node);
        return own;

        void Keep(long node) => own[places[node]] = Math.Min(0, kept.Probabilities[node]);
    }

    // The other model's probabilities are scaled by γ(h) = (1 − Σ p_kept(w|h)) / (1 − Σ p_other(w|h)), over the words that are kept.
    private sealed class Rule(NGramTrie union, BackoffModel other, NativeArray<float> keptScores) : MergeRule(union, [other])
    {
        [MethodImpl(Hot.Loop)]
        protected override void Add(int component, long history, ReadOnlySpan<float> scores, Span<float> merged)
        {
            long first = Union.FirstChild(history);
            ReadOnlySpan<float> own = keptScores.Slice(first, scores.Length);
            double left = 1;
            double room = 1;
            for (int i = 0; i < scores.Length; i++)
            {
                if (own[i] == NotKept || Union.Word(first + i) == Vocabulary.Start) continue;
                left -= Log10.Power(own[i]);
                room -= Log10.Power(scores[i]);
            }

            double scale = Log10.Of(Math.Max(left, LeastMass) / Math.Max(room, LeastMass));
            for (int i = 0; i < scores.Length; i++)
            {
                if (own[i] != NotKept) merged[i] = own[i];
                else if (scores[i] > Log10.Zero) merged[i] = (float)Math.Min(0, scores[i] + scale);
                else merged[i] = scores[i];
            }
        }
    }
}
