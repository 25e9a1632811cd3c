using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Some text that bears on a talk. Its word shares go into the topic, and its model, if it has one, into the mixture.</summary>
/// <param name="Model">Made when first needed; null if only the word shares are used.</param>
internal sealed record Excerpt(string Name, Unigram Unigram, SourceSettings Settings, Lazy<Source>? Model = null)
{
    /// <summary>What the text is, for the account.</summary>
    public string Detail { get; init; } = "";

    /// <summary>The word shares that its model is moved toward; null for the topic's.</summary>
    public Unigram? Target { get; init; }

    /// <summary>The excerpt of some sentences, with a model if its settings want one.</summary>
    /// <param name="what">Follows the number of words in the account.</param>
    /// <param name="order">That of the model; null for none.</param>
    public static Excerpt Of(string name, string what, SentenceList text, SourceSettings settings, int? order, Job job)
    {
        var unigram = Unigram.Of(text, job);
        bool hasModel = order is not null && settings.Odds > 0;
        Lazy<Source>? model = hasModel ? new(() => Source.Of(text, unigram, order!.Value, isLean: true, job)) : null;
        return new(name, unigram, settings, model) { Detail = Describe(text.WordCount, what) };
    }

    public static string Describe(long words, string what) => FormattableString.Invariant($"{words:N0} words {what}");
}
