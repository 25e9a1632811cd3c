using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>A model's values as <c>build_binary</c> would read them from its ARPA file.</summary>
internal sealed class KenLMValues
{
    public const uint SignBit = 0x80000000;

    private const int UsualMaxOrder = 6;

    private readonly NGramTrie trie;

    // A model that was read keeps its file's numbers. One that was computed gets the decimals that its ARPA file would have,
    // so that writing it directly and by way of build_binary give the same file.
    private readonly bool isComputed;

    public KenLMValues(LanguageModel source, Job job)
    {
        if (source.Order < 2)
        {
            throw new LmAdaptException(
                "OrderNotSupported", $"{source.Name}: KenLM takes no model of order 1. Build it with -Order 2 or more.");
        }

        if (source.Order > UsualMaxOrder)
        {
            job.Warn($"{source.Name}: KenLM loads a model of order {source.Order} only if it was compiled with "
                + $"KENLM_MAX_ORDER={source.Order} or more.");
        }

        Model = SuffixFilling.Complete(source, job);
        trie = Model.Trie;
        isComputed = Model.IsKnownNormalized;
    }

    /// <summary>The model with every suffix.</summary>
    public BackoffModel Model { get; }

    [MethodImpl(Hot.Inline)]
    public static uint BitsOf(float value) => Unsafe.As<float, uint>(ref value);

    [MethodImpl(Hot.Inline)]
    public static float FromBits(uint bits) => Unsafe.As<uint, float>(ref bits);

    [MethodImpl(Hot.Inline)]
    public float Probability(long node)
    {
        if (node == NGramTrie.Unigram(Vocabulary.Start)) return Model.StatedStart;
        if (IsAddedUnknown(node)) return BackoffModel.ClosedUnknown;
        float value = Model.Probabilities[node];
        return value > Log10.Zero ? Rounded(value) : Log10.Zero;
    }

    /// <summary>A weight of zero carries a flag in its sign: minus tells KenLM that no longer n-gram begins so.</summary>
    [MethodImpl(Hot.Inline)]
    public float Backoff(long node)
    {
        float value = Rounded(Model.Backoffs[node]);
        if (value != 0) return value;
        bool isPrefix = trie.FirstChild(node) < trie.EndChild(node);
        return FromBits(isPrefix || IsAddedUnknown(node) ? 0 : SignBit);
    }

    [MethodImpl(Hot.Inline)]
    private bool IsAddedUnknown(long node) => node == NGramTrie.Unigram(Vocabulary.Unknown) && trie.Vocabulary.IsClosed;

    [MethodImpl(Hot.Inline)]
    private float Rounded(float value) => isComputed ? DecimalText.AsWritten(value) : value;
}
