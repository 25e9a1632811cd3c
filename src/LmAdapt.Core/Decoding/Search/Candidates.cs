using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>
/// Collects the hypotheses of the next frame and merges those with the same future. If their words are the same too, they are
/// two alignments of one text, and their probabilities add up. Otherwise the better goes on, and the trail keeps the other.
/// </summary>
internal sealed class Candidates(WordTrail trail, SearchOptions options)
{
    /// <summary>An odd multiplier that spreads bits: 2^64 divided by the golden ratio.</summary>
    public const ulong Scramble = 0x9E3779B97F4A7C15;

    private Hypothesis[] items = new Hypothesis[64];
    private Rank[] ranks = new Rank[64];

    // Open addressing, at most a quarter full. A slot holds an item's index plus one.
    private int[] slots = new int[256];
    private int count;

    /// <summary>The score below which a hypothesis is of no use.</summary>
    public double Threshold { get; private set; } = double.NegativeInfinity;

    [MethodImpl(Hot.Loop)]
    public void Add(in Hypothesis candidate)
    {
        if (candidate.Score < Threshold) return;
        ref int slot = ref Slot(candidate);
        if (slot > 0)
        {
            Merge(ref items[slot - 1], candidate);
            Threshold = Math.Max(Threshold, items[slot - 1].Score - options.ScoreMargin);
            return;
        }

        items[count++] = candidate;
        slot = count;
        Threshold = Math.Max(Threshold, candidate.Score - options.ScoreMargin);
        if (count == items.Length) Grow();
    }

    /// <summary>Moves the best into the beam, best first, and starts afresh. Gives their number.</summary>
    [MethodImpl(Hot.Loop)]
    public int TakeBest(Hypothesis[] beam)
    {
        // An insertion sort that drops what falls off the end. Candidates come roughly best first, and ties keep their order.
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            double score = items[i].Score;
            if (score < Threshold || (kept == beam.Length && score <= ranks[kept - 1].Score)) continue;
            if (kept < beam.Length) kept++;
            int at = kept - 1;
            for (; at > 0 && ranks[at - 1].Score < score; at--) ranks[at] = ranks[at - 1];
            ranks[at] = new(score, i);
        }

        for (int i = 0; i < kept; i++) beam[i] = items[ranks[i].Index];
        Array.Clear(slots, 0, slots.Length);
        count = 0;
        Threshold = double.NegativeInfinity;
        return kept;
    }

    [MethodImpl(Hot.Inline)]
    private ref int Slot(in Hypothesis wanted)
    {
        ulong hash = ((((ulong)wanted.History << 32) + (ulong)wanted.Prefix) * Scramble) + (ulong)wanted.Context;
        int mask = slots.Length - 1;
        int at = (int)((hash * Scramble) >> 40) & mask;
        for (; slots[at] > 0; at = (at + 1) & mask)
        {
            ref Hypothesis other = ref items[slots[at] - 1];
            if (other.Prefix == wanted.Prefix && other.History == wanted.History && other.Context == wanted.Context) break;
        }

        return ref slots[at];
    }

    [MethodImpl(Hot.Inline)]
    private void Merge(ref Hypothesis kept, in Hypothesis candidate)
    {
        Hypothesis worse = candidate;
        if (candidate.Score > kept.Score)
        {
            worse = kept;
            kept = candidate;
        }

        if (kept.Words == worse.Words) kept.Score = Softmax.LogAdd(kept.Score, worse.Score);
        else kept.Step = trail.AddJoin(kept.Step, worse.Step, kept.Score - worse.Score);
    }

    private void Grow()
    {
        Array.Resize(ref items, 2 * count);
        ranks = new Rank[items.Length];
        slots = new int[4 * items.Length];
        for (int i = 0; i < count; i++) Slot(items[i]) = i + 1;
    }

    private readonly record struct Rank(double Score, int Index);
}
