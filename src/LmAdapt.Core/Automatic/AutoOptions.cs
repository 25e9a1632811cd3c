using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>What an adapted model is for.</summary>
public enum AdaptationTarget
{
    /// <summary><see cref="SameSpeech"/> if the text looks like the model's own first pass, and otherwise <see cref="NewSpeech"/>.</summary>
    Auto,

    /// <summary>Speech that is like the text: the rest of the talk, or the talk of these notes.</summary>
    NewSpeech,

    /// <summary>A second pass over the speech that the text is a first pass of.</summary>
    SameSpeech,
}

/// <summary>The steps of automatic adaptation that can be left out.</summary>
public enum AdaptationMethod
{
    Rescaling,
    TextModel,
    TopicModel,
    StyleModel,
    PoolModel,
    ClassModel,
    HistoryWeights,
    NewWords,
    SoundAlikes,
}

/// <summary>What an <see cref="AutoAdapter"/> may draw on, and what it must keep to. All of it is optional.</summary>
public sealed record AutoOptions
{
    /// <summary>The model's own training text.</summary>
    public Corpus? Corpus { get; init; }

    /// <summary>Other text to draw on.</summary>
    public Corpus? Pool { get; init; }

    /// <summary>Stands in for <see cref="Pool"/>.</summary>
    public PoolIndex? Index { get; init; }

    /// <summary>The recogniser's pronunciations. Words of the pool are added only if it has them.</summary>
    public Lexicon? Lexicon { get; init; }

    /// <summary>The most n-grams of all orders together.</summary>
    public long? MaxNGram { get; init; }

    public AdaptationTarget Target { get; init; }

    public IReadOnlyCollection<AdaptationMethod> Skip { get; init; } = [];

    /// <summary>Replaces the target's settings, for the benchmark that chooses them.</summary>
    internal AutoSettings? Settings { get; init; }

    internal bool Uses(AdaptationMethod method) => !Skip.Contains(method);
}
