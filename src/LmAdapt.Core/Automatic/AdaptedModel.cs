using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A back-off model with the account of how it was adapted. Whatever is derived from it starts from the plain model.</summary>
[Stored("adapted-model", 1)]
public sealed class AdaptedModel : LanguageModel, IStorable
{
    private readonly BackoffModel model;

    internal AdaptedModel(BackoffModel model, AdaptationAccount account)
    {
        this.model = model;
        Account = account;
    }

    /// <summary>The name of the text that was adapted to.</summary>
    public override string Name => Account.Text;

    public override int Order => model.Order;

    public override Vocabulary Vocabulary => model.Vocabulary;

    public override OrderCounts NGramCount => model.NGramCount;

    public AdaptationAccount Account { get; }

    internal override IEnumerable<NGramTrie> StoredNGrams => model.StoredNGrams;

    public override BackoffModel ToBackoff(Job job) => model;

    /// <summary>A name that tells the model from its text and from its background, for tables.</summary>
    public override string ToString()
    {
        if (!Account.IsAdapted) return $"{model.Name}, not adapted to {Name}";
        string background = Account.Steps.FirstOrDefault(step => step.Name == "Background")?.Detail ?? "model";
        return $"{background} adapted to {Name}";
    }

    public override ModelStepper CreateStepper() => model.CreateStepper();

    internal static AdaptedModel Read(StoreReader reader, int version) => new(reader.ReadObject<BackoffModel>(), AdaptationAccount.Read(reader));

    internal override LanguageModel Normalized(Job job) => model.Normalized(job);

    internal override double Log10Probability(ReadOnlySpan<int> history, int word) => model.Log10Probability(history, word);

    internal override void Score(ReadOnlySpan<int> tokens, Span<double> log10Probabilities) => model.Score(tokens, log10Probabilities);

    internal override void Expect(long tokens, Job job) => model.Expect(tokens, job);

    void IStorable.Write(StoreWriter writer)
    {
        writer.WriteObject(model);
        Account.Write(writer);
    }
}
