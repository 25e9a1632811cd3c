namespace LmAdapt.Speech;

/// <summary>
/// Finds roughly where two long texts run alike: the longest rising chain of places at which a few words in a row agree.
/// </summary>
internal static class Anchors
{
    private const int ShortestRun = 3, LongestRun = 32;

    /// <summary>A run is made so long that only one in this many is found in the other text by chance.</summary>
    private const double Rarity = 20;

    /// <summary>A run that recurs is tried at so many places on each side of where it would stand if both texts ran evenly.</summary>
    private const int Neighbours = 2;

    public static List<Cell> Find(int[] reference, int[] hypothesis)
    {
        int length = RunLength(hypothesis);
        var places = new Dictionary<long, List<int>>();
        for (int column = 0; column + length <= hypothesis.Length; column++)
        {
            long run = Hash(hypothesis, column, length);
            if (!places.TryGetValue(run, out List<int>? columns)) places[run] = columns = new(1);
            columns.Add(column);
        }

        var matches = new List<Cell>();
        for (int row = 0; row + length <= reference.Length; row++)
        {
            if (!places.TryGetValue(Hash(reference, row, length), out List<int>? columns)) continue;
            int nearest = columns.BinarySearch((int)((long)row * hypothesis.Length / reference.Length));
            if (nearest < 0) nearest = ~nearest;
            int first = Math.Max(0, Math.Min(nearest - Neighbours, columns.Count - (2 * Neighbours)));
            // Falling columns keep a rising chain from taking two matches of one row.
            for (int at = Math.Min(columns.Count, first + (2 * Neighbours)) - 1; at >= first; at--) matches.Add(new(row, columns[at]));
        }

        return LongestRisingChain(matches);
    }

    // Letters agree by chance far more often than words do.
    private static int RunLength(int[] words)
    {
        double chance = words.GroupBy(word => word).Sum(same => (double)same.Count() * same.Count()) / words.Length / words.Length;
        int length = 0;
        for (double found = words.Length * Rarity; found > 1 && length < LongestRun; found *= chance) length++;
        return Math.Max(ShortestRun, length);
    }

    private static long Hash(int[] words, int start, int length)
    {
        const long Multiplier = 0x5851F42D4C957F2D;
        long hash = 0;
        for (int at = start; at < start + length; at++) hash = unchecked((hash + words[at]) * Multiplier);
        return hash;
    }

    // Patience sorting: for each length, the chain that ends in the lowest column.
    private static List<Cell> LongestRisingChain(List<Cell> matches)
    {
        var endColumns = new List<int>();
        var ends = new int[matches.Count];
        var previous = new int[matches.Count];
        for (int at = 0; at < matches.Count; at++)
        {
            int place = endColumns.BinarySearch(matches[at].Column);
            if (place >= 0) continue;
            place = ~place;
            if (place == endColumns.Count) endColumns.Add(0);
            endColumns[place] = matches[at].Column;
            ends[place] = at;
            previous[at] = place > 0 ? ends[place - 1] : -1;
        }

        var chain = new List<Cell>();
        for (int at = endColumns.Count > 0 ? ends[endColumns.Count - 1] : -1; at >= 0; at = previous[at]) chain.Add(matches[at]);
        chain.Reverse();
        return chain;
    }
}
