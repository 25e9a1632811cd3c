using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>A linear interpolation of models. It scores exactly, and becomes one back-off model when that is needed.</summary>
[Stored("mixture-model", 1)]
public sealed class MixtureModel : LanguageModel, IStorable
{
    private readonly int[][] maps;
    private readonly Once<NGramTrie> union;
    private readonly Once<BackoffModel> merged;

    /// <summary>Takes normalised components and the union of their vocabularies.</summary>
    internal MixtureModel(IReadOnlyList<LanguageModel> components, Vocabulary vocabulary, MixtureWeights weights)
    {
        Components = components;
        Vocabulary = vocabulary;
        Weights = weights;
        Order = components.Max(component => component.Order);
        maps = [.. components.Select(component => vocabulary.MapTo(component.Vocabulary))];
        union = new(job => JoinedNGrams.UnionOf(components, vocabulary, job));
        merged = new(MergeComponents);
    }

    public override string Name =>
        string.Join(" + ", Components.Select((component, k) => FormattableString.Invariant($"{Weight[k]:0.###} {(component is MixtureModel ? "mixture" : component.Name)}")));

    public override int Order { get; }

    public override Vocabulary Vocabulary { get; }

    public override OrderCounts NGramCount => union.Get(new Job()).NGramCount;

    /// <summary>The components' weights, in their order. Where weights depend on the history, these are the unigrams'.</summary>
    public IReadOnlyList<double> Weight => Array.AsReadOnly(Weights.Global);

    public bool HistoryDependent => Weights.DependOnHistory;

    internal IReadOnlyList<LanguageModel> Components { get; }

    internal MixtureWeights Weights { get; }

    internal override bool HasMemory => Components.Any(component => component.HasMemory);

    internal override IEnumerable<NGramTrie> StoredNGrams => Components.SelectMany(component => component.StoredNGrams);

    public override ModelStepper CreateStepper() => HistoryDependent ? base.CreateStepper() : new MixtureStepper(this);

    public override BackoffModel ToBackoff(Job job) => merged.Get(job);

    internal static MixtureModel Read(StoreReader reader, int version)
    {
        int count = reader.ReadInt32();
        reader.Require(count > 0);
        var components = new List<LanguageModel>();
        while (components.Count < count) components.Add(reader.ReadObject<LanguageModel>());
        return new(components, reader.ReadObject<Vocabulary>(), MixtureWeights.Read(reader, count));
    }

    internal override double Log10Probability(ReadOnlySpan<int> history, int word)
    {
        history = history.Slice(Math.Max(0, history.Length - Order + 1));
        Span<int> own = stackalloc int[history.Length];
        double[] weights = Weights.After(history);
        double sum = 0;
        for (int k = 0; k < maps.Length; k++)
        {
            for (int i = 0; i < own.Length; i++) own[i] = maps[k][history[i]];
            if (Predicts(k, word)) sum += weights[k] * Log10.Power(Components[k].Log10Probability(own, maps[k][word]));
        }

        return Log10.Of(sum);
    }

    [MethodImpl(Hot.Loop)]
    internal override void Score(ReadOnlySpan<int> tokens, Span<double> log10Probabilities)
    {
        var history = new int[tokens.Length + 1];
        var own = new int[tokens.Length];
        var scores = new double[tokens.Length];
        var weights = new double[tokens.Length][];
        history[0] = Vocabulary.Start;
        for (int i = 0, length = 1; i < tokens.Length; i++)
        {
            weights[i] = Weights.After(history.AsSpan(0, length));
            history[length++] = tokens[i];
            if (tokens[i] == Vocabulary.End) length = 1;
        }

        log10Probabilities.Clear();
        for (int k = 0; k < maps.Length; k++)
        {
            for (int i = 0; i < own.Length; i++) own[i] = maps[k][tokens[i]];
            Components[k].Score(own, scores);
            for (int i = 0; i < own.Length; i++)
            {
                if (Predicts(k, tokens[i])) log10Probabilities[i] += weights[i][k] * Log10.Power(scores[i]);
            }
        }

        foreach (ref double score in log10Probabilities) score = Log10.Of(score);
    }

    internal override LanguageModel BeginDocument(List<CacheState> caches)
    {
        if (!HasMemory) return this;
        return new MixtureModel([.. Components.Select(component => component.BeginDocument(caches))], Vocabulary, Weights);
    }

    internal override void Expect(long tokens, Job job)
    {
        foreach (LanguageModel component in Components) component.Expect(tokens, job);
    }

    void IStorable.Write(StoreWriter writer)
    {
        writer.Write(Components.Count);
        foreach (LanguageModel component in Components) writer.WriteObject((IStorable)component);
        writer.WriteObject(Vocabulary);
        Weights.Write(writer);
    }

    /// <summary>A component's own id for a word of the mixture.</summary>
    [MethodImpl(Hot.Inline)]
    internal int IdIn(int component, int word) => maps[component][word];

    /// <summary>A word outside a component's vocabulary gets 0 from it, never its <c>&lt;unk&gt;</c> probability.</summary>
    [MethodImpl(Hot.Inline)]
    internal bool Predicts(int component, int word) => word == Vocabulary.Unknown || maps[component][word] != Vocabulary.Unknown;

    private BackoffModel MergeComponents(Job job)
    {
        if (HasMemory)
        {
            throw new LmAdaptException(
                "NotStatic",
                "The mixture has a component that changes as it reads, which no back-off model can express. " +
                "Score with it as it is, or leave that component out.");
        }

        return WeightedSumRule.Merge(Name, union.Get(job), Components, (k, history) => Weights.After(history)[k], HistoryDependent, job);
    }
}
