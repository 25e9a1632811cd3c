using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Style;

/// <summary>The probability of every class after each history of classes that is asked for. Any number of threads may ask.</summary>
/// <remarks>It has a slot for every possible history, so it suits a trigram of some hundred classes and not much more.</remarks>
internal sealed class ClassRows
{
    private readonly BackoffModel sequence;
    private readonly int radix;

    // Threads that make one row at the same time make the same row.
    private readonly float[]?[] rows;

    public ClassRows(BackoffModel sequence)
    {
        this.sequence = sequence;
        radix = sequence.Vocabulary.Size + 1;
        rows = new float[checked((int)Math.Pow(radix, sequence.Order - 1))][];
    }

    /// <summary>p(class | <paramref name="classes"/>) by the class's id. The row is shared, and must not be changed.</summary>
    /// <param name="classes">Fewer than the order.</param>
    [MethodImpl(Hot.Inline)]
    public float[] After(ReadOnlySpan<int> classes)
    {
        // Rows that end in the same class lie together.
        int slot = 0;
        for (int at = classes.Length - 1; at >= 0; at--) slot = (slot * radix) + classes[at] + 1;
        float[]? row = Volatile.Read(ref rows[slot]);
        if (row is not null) return row;

        row = Make(classes);
        Volatile.Write(ref rows[slot], row);
        return row;
    }

    [MethodImpl(Hot.Loop)]
    private float[] Make(ReadOnlySpan<int> classes)
    {
        NGramTrie trie = sequence.Trie;
        long history = trie.Find(classes);
        if (history == NGramTrie.None) return After(classes.Slice(1));

        var row = new float[sequence.Vocabulary.Size];
        if (history != NGramTrie.Root)
        {
            float[] shorter = After(classes.Slice(1));
            double backoff = Log10.Power(sequence.Backoffs[history]);
            for (int next = 0; next < row.Length; next++) row[next] = (float)(backoff * shorter[next]);
        }

        long end = trie.EndChild(history);
        for (long node = trie.FirstChild(history); node < end; node++)
        {
            row[trie.Word(node)] = (float)Log10.Power(sequence.Probabilities[node]);
        }

        return row;
    }
}
