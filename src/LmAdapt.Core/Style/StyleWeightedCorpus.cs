using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>A corpus whose sentences count by how much they resemble a target's style. A sentence's score is log10 κ per token.</summary>
[Stored("style-weighted-corpus", 1)]
public sealed class StyleWeightedCorpus : Corpus
{
    internal StyleWeightedCorpus(string name, SentenceList text, StyleFormula formula, double prior)
        : base(name, text) => (Formula, Prior, MeanWeight) = (formula, prior, text.Weights!.Average());

    public StyleFormula Formula { get; }

    /// <summary>The prior that was given, estimated or tuned.</summary>
    public double Prior { get; }

    public double MeanWeight { get; }

    internal static new StyleWeightedCorpus Read(StoreReader reader, int version)
    {
        string name = reader.ReadString();
        SentenceList text = StoredSentences.Read(reader);
        reader.Require(text.Weights is not null);
        return new(name, text, (StyleFormula)reader.ReadInt32(), reader.ReadDouble());
    }

    private protected override void Write(StoreWriter writer)
    {
        base.Write(writer);
        writer.Write((int)Formula);
        writer.Write(Prior);
    }
}
