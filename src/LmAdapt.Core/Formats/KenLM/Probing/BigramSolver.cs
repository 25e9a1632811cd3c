using System.Numerics;
using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>
/// Recovers the two words of each bigram from its key. Given either word, the key can be solved for the other, and a wrong
/// guess gives a number far above every id. Nearly every bigram has a common word on one side, so those are guessed first.
/// </summary>
internal sealed unsafe class BigramSolver
{
    private const long Grain = 1 << 12;

    // The guesses that are tried together on one side, before the other side has its turn.
    private const int Block = 128;

    private static readonly ulong KeyInverse = KenLMHash.Inverse(KenLMHash.KeyFactor);
    private static readonly ulong WordInverse = KenLMHash.Inverse(KenLMHash.WordFactor);

    private readonly ProbingFile file;

    // The ids, likeliest first, repeated to fill the last block.
    private readonly int[] guesses;

    // The low half of what each guess adds to a key, as the first word and as the last. A product's low half depends
    // on low halves alone, so those are enough to rule nearly every guess out.
    private readonly uint[] asFirst, asLast;

    /// <param name="start">The id of <c>&lt;s&gt;</c>, which is common whatever its probability.</param>
    public BigramSolver(ProbingFile file, int start)
    {
        this.file = file;
        int[] ranked = [.. Enumerable.Range(0, file.WordCount)
            .OrderByDescending(id => id == start ? 0 : ProbingFile.Probability(file.Unigram(id)))];
        int padded = (ranked.Length + Block - 1) / Block * Block;
        guesses = [.. Enumerable.Range(0, padded).Select(rank => ranked[rank % ranked.Length])];
        asFirst = [.. guesses.Select(id => (uint)KenLMHash.WordPart(id))];
        asLast = [.. guesses.Select(id => (uint)KenLMHash.SuffixPart((ulong)id))];
    }

    public void Solve(ListedLevel level, Job job)
    {
        ProbingTable table = file.Table(2);
        Func<int, int, double> equallyPlausible = (_, _) => 0;
        job.For(table.Slots, Grain, (begin, end) =>
        {
            job.Progress("Listing 2-grams", (double)begin / table.Slots);
            for (long slot = begin; slot < end; slot++)
            {
                if (table.Key(slot) != 0 && TrySolve(table.Key(slot), out int first, out int last))
                {
                    level.Record(slot, first, last, equallyPlausible);
                }
            }
        });
    }

    // Whether any guess of a block solves the low half of the key to a number that is at most the limit.
    [MethodImpl(Hot.Inline)]
    private static bool MaySolve(uint* parts, uint key, uint inverse, uint limit)
    {
        if (Vector.IsHardwareAccelerated)
        {
            var keys = new Vector<uint>(key);
            var inverses = new Vector<uint>(inverse);
            var least = new Vector<uint>(uint.MaxValue);
            for (int i = 0; i < Block; i += Vector<uint>.Count)
            {
                least = Vector.Min(least, (Unsafe.ReadUnaligned<Vector<uint>>(parts + i) ^ keys) * inverses);
            }

            return Vector.LessThanOrEqualAny(least, new Vector<uint>(limit));
        }

        for (int i = 0; i < Block; i++)
        {
            if ((parts[i] ^ key) * inverse <= limit) return true;
        }

        return false;
    }

    [MethodImpl(Hot.Loop)]
    private bool TrySolve(ulong key, out int first, out int last)
    {
        var words = (uint)file.WordCount;
        var keyInverse = (uint)KeyInverse;
        var wordInverse = (uint)WordInverse;
        fixed (uint* firstParts = asFirst, lastParts = asLast)
        {
            for (int block = 0; block < guesses.Length; block += Block)
            {
                bool isPromising = MaySolve(firstParts + block, (uint)key, keyInverse, words)
                    || MaySolve(lastParts + block, (uint)key, wordInverse, words);
                if (isPromising && TryBlock(key, block, out first, out last)) return true;
            }
        }

        first = last = 0;
        return false;
    }

    [MethodImpl(Hot.Loop)]
    private bool TryBlock(ulong key, int block, out int first, out int last)
    {
        var words = (ulong)file.WordCount;
        ulong keyInverse = KeyInverse;
        ulong wordInverse = WordInverse;
        foreach (int guess in guesses.AsSpan(block, Block))
        {
            ulong after = (key ^ KenLMHash.WordPart(guess)) * keyInverse;
            ulong before = ((key ^ KenLMHash.SuffixPart((ulong)guess)) * wordInverse) - 1;
            if (after >= words && before >= words) continue;
            first = after < words ? guess : (int)before;
            last = after < words ? (int)after : guess;
            return true;
        }

        first = last = 0;
        return false;
    }
}
