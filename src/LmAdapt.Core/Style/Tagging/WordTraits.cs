using System.Runtime.CompilerServices;

namespace LmAdapt.Style;

/// <summary>What the tagger sees of a word, as hashes. Stored taggers hold these hashes, so any change here needs a new stored version.</summary>
internal readonly record struct WordTraits(
    ulong Exact, ulong Lower, ulong UsualTags, ulong Shape, ulong Prefix1, ulong Prefix2, ulong Prefix3,
    ulong Suffix1, ulong Suffix2, ulong Suffix3, ulong Suffix4, ulong Suffix5, bool HasCapital, bool IsPunctuation)
{
    /// <param name="usualTags">For the <see cref="Lower"/> of each word that training saw often, a hash of the tags that it had.</param>
    public static WordTraits Of(string word, Dictionary<ulong, ulong> usualTags)
    {
        string lower = word.ToLowerInvariant().Replace('’', '\'');
        ulong hash = Hash(lower.AsSpan());
        return new(
            Hash(word.AsSpan()), hash, usualTags.TryGetValue(hash, out ulong tags) ? tags : Unseen, ShapeOf(word), Prefix(1), Prefix(2), Prefix(3),
            Suffix(1), Suffix(2), Suffix(3), Suffix(4), Suffix(5), word.Any(char.IsUpper), word.All(char.IsPunctuation));

        ulong Prefix(int length) => Hash(lower.AsSpan(0, Math.Min(length, lower.Length)));

        ulong Suffix(int length) => Hash(lower.AsSpan(Math.Max(0, lower.Length - length)));
    }

    // The default value, all zeros, stands for what lies beyond the sentence.
    private static ulong Unseen => 1;

    [MethodImpl(Hot.Inline)]
    public static ulong Combine(ulong first, ulong second)
    {
        ulong mixed = ((first * 0xD6E8FEB86659FD93) + second + 1) * 0x9E3779B97F4A7C15;
        return mixed ^ (mixed >> 31);
    }

    public static ulong Hash(ReadOnlySpan<char> text)
    {
        ulong hash = 2;
        foreach (char c in text) hash = Combine(hash, c);
        return hash;
    }

    /// <summary>The word as it would look if training had never seen it.</summary>
    public WordTraits AsUnseen() => this with { Exact = Unseen, Lower = Unseen, UsualTags = Unseen };

    // The kinds of character in order, each run cut to two: "McCoy-3" is "XxXxx-0". Scripts without case differ by their Unicode block.
    private static ulong ShapeOf(string word)
    {
        ulong hash = 2, last = 0, run = 0;
        foreach (char c in word)
        {
            ulong kind = char.IsUpper(c) ? 'X' : char.IsLower(c) ? 'x' : char.IsDigit(c) ? '0' : !char.IsLetter(c) ? c
                : c is >= '\u30A0' and <= '\u30FF' ? '\u30A0' : c >= '\u3400' ? '\u3400' : (char)(c & ~0xFF);
            (last, run) = (kind, kind == last ? run + 1 : 1);
            if (run <= 2) hash = Combine(hash, kind);
        }

        return hash;
    }
}
