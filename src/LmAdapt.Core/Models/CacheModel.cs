using LmAdapt.Counting;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>How the words of a talk so far change a model (Kneser, Peters and Klakow, section 4.2).</summary>
public enum CacheMethod
{
    /// <summary>λ·p_cache(w) + (1 − λ)·p(w|h), equation 16.</summary>
    Linear,

    /// <summary>Dynamic marginals: p(w|h) is scaled towards the unigram λ·p_cache(w) + (1 − λ)·p(w), equations 9 and 15.</summary>
    Mde,
}

/// <summary>A model that adapts after each sentence to the document that it scores. The cache lives in the scoring, so the model is immutable.</summary>
[Stored("cache-model", 1)]
public sealed class CacheModel : LanguageModel, IStorable
{
    /// <param name="background">Normalised and without memory; for <see cref="CacheMethod.Mde"/> a <see cref="BackoffModel"/>.</param>
    internal CacheModel(LanguageModel background, CacheMethod method, double cacheWeight, double beta, int cacheSize, Job job)
    {
        (Background, Method, CacheWeight, Beta, CacheSize) = (background, method, cacheWeight, beta, cacheSize);
        Marginal = method == CacheMethod.Mde ? ((BackoffModel)background).Marginal(job) : [];
    }

    public override string Name => FormattableString.Invariant($"{Background.Name} with {(Method == CacheMethod.Mde ? "online MDE" : "a cache")} at {CacheWeight:0.###}");

    public override int Order => Background.Order;

    public override Vocabulary Vocabulary => Background.Vocabulary;

    public override OrderCounts NGramCount => Background.NGramCount;

    public CacheMethod Method { get; }

    /// <summary>The weight λ of the cache's word frequencies.</summary>
    public double CacheWeight { get; }

    /// <summary>The exponent of <see cref="CacheMethod.Mde"/>'s scaling factors.</summary>
    public double Beta { get; }

    /// <summary>How many of the latest tokens the cache holds; 0 for the whole document.</summary>
    public int CacheSize { get; }

    internal LanguageModel Background { get; }

    internal double[] Marginal { get; }

    internal override bool HasMemory => true;

    /// <summary>Steps as at the start of a document, where the cache is empty.</summary>
    public override ModelStepper CreateStepper() => Background.CreateStepper();

    public override BackoffModel ToBackoff(Job job) => throw new LmAdaptException(
        "NotStatic", "A cache model changes as it reads, which no back-off model can express. Score or rescore with it as it is, or use Invoke-MdeAdaptation.");

    internal static CacheModel Read(StoreReader reader, int version)
    {
        LanguageModel background = reader.ReadObject<LanguageModel>();
        var method = (CacheMethod)reader.ReadInt32();
        reader.Require(method == CacheMethod.Linear || (method == CacheMethod.Mde && background is BackoffModel));
        return new(background, method, reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt32(), reader.Job);
    }

    /// <summary>An empty cache, for one document on one thread.</summary>
    internal CacheState Begin() => Method == CacheMethod.Mde ? new MdeCacheState(this) : new CacheState(this);

    internal override LanguageModel BeginDocument(List<CacheState> caches)
    {
        CacheState cache = Begin();
        caches.Add(cache);
        return cache;
    }

    /// <summary>The score at the start of a document, where the cache is empty.</summary>
    internal override double Log10Probability(ReadOnlySpan<int> history, int word) => Background.Log10Probability(history, word);

    internal override void Score(ReadOnlySpan<int> tokens, Span<double> log10Probabilities)
    {
        CacheState state = Begin();
        for (int at = 0, length; at < tokens.Length; at += length)
        {
            length = tokens.Slice(at).IndexOf(Vocabulary.End) is var last and >= 0 ? last + 1 : tokens.Length - at;
            state.Score(tokens.Slice(at, length), log10Probabilities.Slice(at, length));
            state.Learn(tokens.Slice(at, length));
        }
    }

    void IStorable.Write(StoreWriter writer)
    {
        writer.WriteObject((IStorable)Background);
        writer.Write((int)Method);
        writer.Write(CacheWeight);
        writer.Write(Beta);
        writer.Write(CacheSize);
    }
}
