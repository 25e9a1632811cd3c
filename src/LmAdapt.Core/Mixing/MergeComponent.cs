using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A back-off model that is asked in the word ids of a merge. In a history, a word that it lacks is <c>&lt;unk&gt;</c>.</summary>
internal sealed class MergeComponent
{
    private readonly int[] map;

    private MergeComponent(BackoffModel model, Vocabulary vocabulary)
    {
        Model = model;
        map = vocabulary.MapTo(model.Vocabulary);
    }

    public BackoffModel Model { get; }

    /// <summary>Normalises some models and joins their n-grams.</summary>
    public static MergeComponent[] Join(IReadOnlyList<LanguageModel> models, Job job, out NGramTrie union)
    {
        BackoffModel[] prepared = [.. models.Select(model => BackoffModel.Prepare(model, job))];
        Vocabulary vocabulary = Vocabulary.Union([.. prepared.Select(model => model.Vocabulary)]);
        union = JoinedNGrams.UnionOf(prepared, vocabulary, job);
        return [.. prepared.Select(model => new MergeComponent(model, vocabulary))];
    }

    /// <summary>The name of a merge, which shows its weights.</summary>
    public static string Describe(MergeMethod method, IReadOnlyList<MergeComponent> components, double[] weights)
    {
        IEnumerable<string> parts = components.Select((component, k) => FormattableString.Invariant($"{weights[k]:0.###} {component.Model.Name}"));
        return $"{method}: {string.Join(" + ", parts)}";
    }

    /// <summary>The model's own id for a word.</summary>
    public int IdOf(int word) => map[word];

    public bool Lacks(int word) => word == Vocabulary.Unknown ? Model.Vocabulary.IsClosed : map[word] == Vocabulary.Unknown;

    /// <summary>log10 p(w|h), with <c>&lt;unk&gt;</c>'s score for a word that the model lacks.</summary>
    public double Score(ReadOnlySpan<int> history, int word) =>
        Model.Log10Probability(Translate(history, stackalloc int[history.Length]), map[word]);

    /// <summary>p(w|h), which is 0 for a word that the model lacks.</summary>
    public double Probability(ReadOnlySpan<int> history, int word) =>
        word == Vocabulary.Start || Lacks(word) ? 0 : Log10.Power(Score(history, word));

    /// <summary>The model's node for a history, or <see cref="NGramTrie.None"/>.</summary>
    public long FindHistory(ReadOnlySpan<int> history) =>
        history.Length < Model.Order ? Model.Trie.Find(Translate(history, stackalloc int[history.Length])) : NGramTrie.None;

    /// <summary>log10 of the weight for backing off from a history, which is 1 where the model stores none.</summary>
    public double Backoff(ReadOnlySpan<int> history)
    {
        long node = FindHistory(history);
        return node > NGramTrie.Root ? Model.Backoffs[node] : 0;
    }

    private ReadOnlySpan<int> Translate(ReadOnlySpan<int> words, Span<int> buffer)
    {
        for (int i = 0; i < words.Length; i++) buffer[i] = map[words[i]];
        return buffer;
    }
}
