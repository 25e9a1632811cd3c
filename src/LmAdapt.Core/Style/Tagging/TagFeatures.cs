using System.Runtime.CompilerServices;
using static LmAdapt.Style.WordTraits;

namespace LmAdapt.Style;

/// <summary>The features of one position in a sentence. Stored taggers hold these hashes, so any change here needs a new stored version.</summary>
internal static class TagFeatures
{
    public const int Count = 30;

    /// <summary>Whether the sentence has capitals and whether it has punctuation, so that their absence from a transcript is not taken as evidence.</summary>
    public static ulong Register(ReadOnlySpan<WordTraits> words)
    {
        ulong register = 0;
        foreach (ref readonly WordTraits word in words) register |= (word.HasCapital ? 1u : 0) | (word.IsPunctuation ? 2u : 0);
        return register;
    }

    /// <summary>Reads <paramref name="tags"/> only before <paramref name="at"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public static void Extract(ReadOnlySpan<WordTraits> words, ReadOnlySpan<int> tags, int at, ulong register, Span<ulong> features)
    {
        WordTraits beyond = default;
        ref readonly WordTraits word = ref words[at];
        ref readonly WordTraits left = ref at > 0 ? ref words[at - 1] : ref beyond, farLeft = ref at > 1 ? ref words[at - 2] : ref beyond;
        ref readonly WordTraits right = ref at + 1 < words.Length ? ref words[at + 1] : ref beyond;
        ref readonly WordTraits farRight = ref at + 2 < words.Length ? ref words[at + 2] : ref beyond;
        ulong tag = at > 0 ? (ulong)tags[at - 1] + 1 : 0, farTag = at > 1 ? (ulong)tags[at - 2] + 1 : 0;
        ReadOnlySpan<ulong> values =
        [
            Combine(word.Exact, register & 1), word.Lower, word.UsualTags, word.Prefix1, word.Prefix2, word.Prefix3,
            word.Suffix1, word.Suffix2, word.Suffix3, word.Suffix4, word.Suffix5,
            Combine(word.Shape, at == 0 ? register + 4 : register), Combine(Combine(word.Shape, register & 1), word.UsualTags),
            Combine(Combine(left.Shape, word.Shape), right.Shape),
            left.Lower, farLeft.Lower, right.Lower, farRight.Lower, right.Suffix3, right.UsualTags,
            Combine(left.Lower, word.Lower), Combine(word.Lower, right.Lower), Combine(word.Lower, right.UsualTags), Combine(right.UsualTags, farRight.UsualTags),
            tag, Combine(tag, farTag), Combine(tag, word.Lower), Combine(tag, word.UsualTags), Combine(tag, right.UsualTags), Combine(tag, word.Suffix2),
        ];
        for (int i = 0; i < Count; i++) features[i] = Combine((ulong)i, values[i]);
    }
}
