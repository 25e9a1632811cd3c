using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>The hashes that stand for words and n-grams in KenLM's files. All arithmetic is modulo 2^64.</summary>
internal static class KenLMHash
{
    /// <summary>Both are odd, so a multiplication by either can be undone.</summary>
    public const ulong KeyFactor = 8978948897894561157, WordFactor = 17894857484156487943;

    /// <summary>Austin Appleby's MurmurHash64A, with seed 0.</summary>
    [MethodImpl(Hot.Loop)]
    public static ulong OfWord(ReadOnlySpan<byte> word)
    {
        const ulong Factor = 0xC6A4A7935BD1E995;
        const int Shift = 47;
        ulong hash = (ulong)word.Length * Factor;
        for (; word.Length >= sizeof(ulong); word = word.Slice(sizeof(ulong)))
        {
            ulong block = BinaryPrimitives.ReadUInt64LittleEndian(word) * Factor;
            block ^= block >> Shift;
            hash = (hash ^ (block * Factor)) * Factor;
        }

        for (int i = 0; i < word.Length; i++) hash ^= (ulong)word[i] << (8 * i);
        if (!word.IsEmpty) hash *= Factor;
        hash = (hash ^ (hash >> Shift)) * Factor;
        return hash ^ (hash >> Shift);
    }

    /// <summary>An n-gram's key, from its suffix's key and its oldest word's id. A unigram's key is its id.</summary>
    [MethodImpl(Hot.Inline)]
    public static ulong Extend(ulong suffixKey, int oldestWord) => SuffixPart(suffixKey) ^ WordPart(oldestWord);

    [MethodImpl(Hot.Inline)]
    public static ulong SuffixPart(ulong suffixKey) => suffixKey * KeyFactor;

    [MethodImpl(Hot.Inline)]
    public static ulong WordPart(int word) => ((ulong)word + 1) * WordFactor;

    /// <summary>
    /// The inverse of an odd number, by Newton's method: each step doubles the bits that are right, from three.
    /// </summary>
    public static ulong Inverse(ulong odd)
    {
        ulong inverse = odd;
        for (int step = 0; step < 5; step++) inverse *= 2 - (odd * inverse);
        return inverse;
    }
}
