namespace LmAdapt.Text;

/// <summary>The pieces that text can be cut into, found by their text.</summary>
internal sealed class PieceTable
{
    private readonly Dictionary<string, Piece> pieces;

    public PieceTable(IReadOnlyList<Piece> all)
    {
        pieces = all.Where(piece => piece.Kind is PieceKind.Normal or PieceKind.UserDefined).ToDictionary(piece => piece.Text);
        Longest = pieces.Keys.Select(text => text.Length).DefaultIfEmpty().Max();
        LowestScore = all.Where(piece => piece.Kind == PieceKind.Normal).Select(piece => piece.Score).DefaultIfEmpty().Min();
    }

    public int Longest { get; }

    public float LowestScore { get; }

    /// <summary>2 where a character takes a surrogate pair, and otherwise 1.</summary>
    public static int CharacterLength(string text, int at) => char.IsSurrogatePair(text, at) ? 2 : 1;

    public Piece? Find(string text, int start, int length) =>
        length <= Longest && pieces.TryGetValue(text.Substring(start, length), out Piece piece) ? piece : null;
}
