using LmAdapt.Storage;

namespace LmAdapt.Adaptation;

/// <summary>One thing that was done to the model.</summary>
/// <param name="Weight">A component's mean weight in the mixture, over the held-out words; null for other steps.</param>
public sealed record AdaptationStep(string Name, double? Weight, string Detail)
{
    public override string ToString() => FormattableString.Invariant($"{Name} {Weight:0.00}").TrimEnd();
}

/// <summary>A passage of the pool, named by its file and first line, and its cosine with the text.</summary>
public sealed record ChosenDocument(string Name, double Similarity, long Words)
{
    public override string ToString() => Name;
}

/// <summary>How an <see cref="AdaptedModel"/> was made.</summary>
public sealed record AdaptationAccount
{
    internal AdaptationAccount(string text, long words, AdaptationTarget target)
    {
        Text = text;
        Words = words;
        Target = target;
    }

    /// <summary>The name of the text that was adapted to.</summary>
    public string Text { get; }

    public long Words { get; }

    public AdaptationTarget Target { get; }

    public bool IsAdapted => Reason is null;

    /// <summary>Why the background was given back, or null.</summary>
    public string? Reason { get; internal init; }

    /// <summary>On held-out blocks of the text; null, like the next two, without a text that was fit to try.</summary>
    public double? BackgroundPerplexity { get; internal init; }

    /// <summary>The mixture's, on the same tokens, before it became one back-off model.</summary>
    public double? Perplexity { get; internal init; }

    /// <summary>The share by which held-out perplexity fell, from 0 to 1.</summary>
    public double? Gain => 1 - (Perplexity / BackgroundPerplexity);

    public IReadOnlyList<AdaptationStep> Steps
    {
        get;
        internal init => field = new Listing<AdaptationStep>(value);
    } = new Listing<AdaptationStep>([]);

    /// <summary>The most similar first.</summary>
    public IReadOnlyList<ChosenDocument> Documents
    {
        get;
        internal init => field = new Listing<ChosenDocument>(value);
    } = new Listing<ChosenDocument>([]);

    /// <summary>The likeliest first.</summary>
    public IReadOnlyList<string> AddedWords
    {
        get;
        internal init => field = new Listing<string>(value);
    } = new Listing<string>([]);

    /// <summary>The added words that need a pronunciation before a recogniser can find them.</summary>
    public IReadOnlyList<string> MissingFromLexicon
    {
        get;
        internal init => field = new Listing<string>(value);
    } = new Listing<string>([]);

    /// <summary>The whole account in a few lines.</summary>
    public string Summary => AccountSummary.Of(this);

    public override string ToString() => Summary;

    internal static AdaptationAccount Read(StoreReader reader)
    {
        return new(reader.ReadString(), reader.ReadInt64(), (AdaptationTarget)reader.ReadInt32())
        {
            Reason = reader.ReadString() is { Length: > 0 } reason ? reason : null,
            BackgroundPerplexity = Number(),
            Perplexity = Number(),
            Steps = Many(() => new AdaptationStep(reader.ReadString(), Number(), reader.ReadString())),
            Documents = Many(() => new ChosenDocument(reader.ReadString(), reader.ReadDouble(), reader.ReadInt64())),
            AddedWords = Many(reader.ReadString),
            MissingFromLexicon = Many(reader.ReadString),
        };

        double? Number() => reader.ReadDouble() is >= 0 and var number ? number : null;

        List<T> Many<T>(Func<T> read)
        {
            var items = new List<T>();
            while (reader.ReadBoolean()) items.Add(read());
            return items;
        }
    }

    internal AdaptationAccount With(AdaptationStep step) => this with { Steps = [.. Steps, step] };

    internal void Write(StoreWriter writer)
    {
        writer.Write(Text);
        writer.Write(Words);
        writer.Write((int)Target);
        writer.Write(Reason ?? "");
        writer.Write(BackgroundPerplexity ?? -1);
        writer.Write(Perplexity ?? -1);
        Many(Steps, step =>
        {
            writer.Write(step.Name);
            writer.Write(step.Weight ?? -1);
            writer.Write(step.Detail);
        });
        Many(Documents, document =>
        {
            writer.Write(document.Name);
            writer.Write(document.Similarity);
            writer.Write(document.Words);
        });
        Many(AddedWords, writer.Write);
        Many(MissingFromLexicon, writer.Write);

        void Many<T>(IEnumerable<T> items, Action<T> write)
        {
            foreach (T item in items)
            {
                writer.Write(true);
                write(item);
            }

            writer.Write(false);
        }
    }
}
