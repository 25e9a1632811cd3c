namespace LmAdapt.Text;

internal enum PieceModelType
{
    Unigram = 1,
    Bpe = 2,
    Word = 3,
    Character = 4,
}

internal enum PieceKind
{
    Normal = 1,
    Unknown = 2,
    Control = 3,

    /// <summary>Named by whoever trained the model, and never cut or joined.</summary>
    UserDefined = 4,
    Unused = 5,
    Byte = 6,
}

internal readonly record struct Piece(int Id, string Text, float Score, PieceKind Kind);

/// <summary>
/// What a <c>.model</c> file says about cutting text. The numbers of the fields are those of <c>sentencepiece_model.proto</c>.
/// </summary>
internal sealed class SentencePieceFile
{
    private readonly List<Piece> pieces = [];

    /// <summary>Throws <see cref="InvalidDataException"/>, whose message completes "The file is damaged: ".</summary>
    public SentencePieceFile(ReadOnlySpan<byte> content)
    {
        bool hasRules = false;
        for (var fields = new ProtoFields(content); fields.MoveNext();)
        {
            if (fields.Number == 1) ReadPiece(fields.Bytes);
            else if (fields.Number == 2) ReadTrainer(fields.Bytes);
            else if (fields.Number == 3) ReadNormalizer(fields.Bytes);
            hasRules |= fields.Number == 3;
        }

        // The rules come last, so a file that was cut between two fields lacks them.
        if (!hasRules) throw new InvalidDataException("it is cut short");
        if (pieces.Count(piece => piece.Kind == PieceKind.Unknown) != 1) throw new InvalidDataException("it has no single unknown piece");
        if (pieces.Select(piece => piece.Text).Distinct().Count() != pieces.Count) throw new InvalidDataException("a piece stands twice");
    }

    public IReadOnlyList<Piece> Pieces => pieces;

    public PieceModelType Type { get; private set; } = PieceModelType.Unigram;

    /// <summary>Whether the mark for a space ends a piece, instead of starting it.</summary>
    public bool MarksEnds { get; private set; }

    public bool FallsBackToBytes { get; private set; }

    public byte[] CharacterMap { get; private set; } = [];

    /// <summary>Whether a sentence gets a space that it does not have, so that all its words are marked alike.</summary>
    public bool AddsSpace { get; private set; } = true;

    public bool CollapsesSpaces { get; private set; } = true;

    public bool MarksSpaces { get; private set; } = true;

    /// <summary>A model starts with its first piece, and that with its text and then its score.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> head) =>
        head is [0x0A, _, 0x0A, byte length, ..] && head.Length > 4 + length && head[4 + length] == 0x15;

    private void ReadPiece(ReadOnlySpan<byte> message)
    {
        var piece = new Piece(pieces.Count, "", 0, PieceKind.Normal);
        for (var fields = new ProtoFields(message); fields.MoveNext();)
        {
            if (fields.Number == 1 && Utf8Text.IsValid(fields.Bytes)) piece = piece with { Text = Utf8Text.Encoding.GetString(fields.Bytes) };
            else if (fields.Number == 2) piece = piece with { Score = fields.Float };
            else if (fields.Number == 3) piece = piece with { Kind = (PieceKind)fields.Integer };
        }

        bool isSound = piece.Text.Length > 0 && double.IsFinite(piece.Score) && piece.Kind is >= PieceKind.Normal and <= PieceKind.Byte;
        pieces.Add(isSound ? piece : throw new InvalidDataException("a piece has no text, score or kind"));
    }

    private void ReadTrainer(ReadOnlySpan<byte> message)
    {
        for (var fields = new ProtoFields(message); fields.MoveNext();)
        {
            if (fields.Number == 3) Type = (PieceModelType)fields.Integer;
            else if (fields.Number == 24) MarksEnds = fields.Integer != 0;
            else if (fields.Number == 35) FallsBackToBytes = fields.Integer != 0;
        }
    }

    private void ReadNormalizer(ReadOnlySpan<byte> message)
    {
        for (var fields = new ProtoFields(message); fields.MoveNext();)
        {
            if (fields.Number == 2) CharacterMap = fields.Bytes.ToArray();
            else if (fields.Number == 3) AddsSpace = fields.Integer != 0;
            else if (fields.Number == 4) CollapsesSpaces = fields.Integer != 0;
            else if (fields.Number == 5) MarksSpaces = fields.Integer != 0;
        }
    }
}
