namespace LmAdapt.Text;

/// <summary>
/// Byte-pair encoding as SentencePiece applies it: of all neighbours that form a piece, the best are joined, leftmost first.
/// </summary>
internal sealed class PairMerging
{
    private const int None = -1;

    private readonly string text;
    private readonly PieceTable table;

    // By the place where a part starts: its length, which is 0 once it is joined to the part before, and where that one starts.
    private readonly int[] lengths;
    private readonly int[] previous;
    private readonly bool[] isFrozen;
    private readonly SortedSet<(float Cost, int Start, int Length)> candidates = [];

    /// <summary>Starts with single characters and the user's symbols.</summary>
    public PairMerging(string text, PieceTable table)
    {
        this.text = text;
        this.table = table;
        lengths = new int[text.Length];
        previous = new int[text.Length];
        isFrozen = new bool[text.Length];
        int last = None;
        for (int start = 0; start < text.Length; start += lengths[start])
        {
            int symbol = UserSymbolLength(start);
            isFrozen[start] = symbol > 0;
            lengths[start] = symbol > 0 ? symbol : PieceTable.CharacterLength(text, start);
            previous[start] = last;
            last = start;
        }
    }

    /// <summary>The length of each part of the text, in order.</summary>
    public IEnumerable<int> Parts => lengths.Where(length => length > 0);

    public PairMerging Merge()
    {
        for (int start = 0; start < text.Length; start += lengths[start]) Consider(start);
        while (candidates.Count > 0)
        {
            (_, int left, int length) = candidates.Min;
            candidates.Remove(candidates.Min);
            int right = left + lengths[left];
            bool isStale = lengths[left] == 0 || right == text.Length || lengths[left] + lengths[right] != length;
            if (isStale) continue;

            lengths[left] = length;
            lengths[right] = 0;
            if (left + length < text.Length) previous[left + length] = left;
            if (previous[left] != None) Consider(previous[left]);
            Consider(left);
        }

        return this;
    }

    private int UserSymbolLength(int start)
    {
        int length = Math.Min(table.Longest, text.Length - start);
        while (length > 0 && table.Find(text, start, length)?.Kind != PieceKind.UserDefined) length--;
        return length;
    }

    private void Consider(int left)
    {
        int right = left + lengths[left];
        if (right == text.Length || isFrozen[left] || isFrozen[right]) return;
        int length = lengths[left] + lengths[right];
        if (table.Find(text, left, length) is { } piece) candidates.Add((-piece.Score, left, length));
    }
}
