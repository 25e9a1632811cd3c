using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>Cuts text as <c>spm_encode</c> does.</summary>
/// <remarks>
/// Microsoft.ML.Tokenizers 3.0 cannot serve: it fails on unigram models without <c>&lt;s&gt;</c>, which icefall's are, and its
/// ids differ from <c>spm_encode</c>'s for BPE models and for bytes.
/// </remarks>
internal sealed class SentencePieceSplitter : TokenSplitter
{
    // The largest published models take a few megabytes.
    private const int LargestFile = 256 << 20;

    private readonly SentencePieceFile model;
    private readonly PieceNormalizer normalizer;
    private readonly PieceTable table;
    private readonly int[]? byteIds;

    public SentencePieceSplitter(string path)
        : base(path)
    {
        using var reader = new BinaryReader(InputPath.OpenRead(path));
        try
        {
            model = new SentencePieceFile(reader.ReadBytes((int)Math.Min(reader.BaseStream.Length, LargestFile)));
            normalizer = new PieceNormalizer(model);
            byteIds = model.FallsBackToBytes ? FindBytes() : null;
        }
        catch (InvalidDataException error)
        {
            throw StoreFile.Damaged(path, error.Message);
        }

        if (model.Type is not (PieceModelType.Unigram or PieceModelType.Bpe or PieceModelType.Character))
        {
            throw Invalid(
                path, "This SentencePiece model is not of the unigram, BPE or character type. For words, use the text as it is.");
        }

        table = new PieceTable(model.Pieces);
        Pieces = model.Pieces.ToDictionary(piece => piece.Id, piece => piece.Text);
        Unknown = model.Pieces.First(piece => piece.Kind == PieceKind.Unknown).Id;
        SplitsWordsAlone = model.AddsSpace && model.MarksSpaces && !model.Pieces.Any(SpansWords);
    }

    public override IReadOnlyDictionary<int, string> Pieces { get; }

    public override int Unknown { get; }

    public override bool SplitsWordsAlone { get; }

    public override int[] Split(string text)
    {
        string normalized = Normalize(text);
        var ids = new List<int>();
        int start = 0;
        foreach (int length in Cut(normalized))
        {
            if (table.Find(normalized, start, length) is { } piece) ids.Add(piece.Id);
            else AddUnknown(normalized.Substring(start, length), ids);
            start += length;
        }

        return [.. ids];
    }

    private string Normalize(string text)
    {
        try
        {
            return normalizer.Normalize(text);
        }
        catch (InvalidDataException error)
        {
            throw StoreFile.Damaged(Path, error.Message);
        }
    }

    private IEnumerable<int> Cut(string text) => model.Type switch
    {
        PieceModelType.Unigram => UnigramCutting.Cut(text, table),
        PieceModelType.Bpe => new PairMerging(text, table).Merge().Parts,
        _ => new PairMerging(text, table).Parts,
    };

    // A run of unknown characters is one unknown token.
    private void AddUnknown(string character, List<int> ids)
    {
        if (byteIds is not null) ids.AddRange(Utf8Text.Encoding.GetBytes(character).Select(unit => byteIds[unit]));
        else if (ids.Count == 0 || ids[^1] != Unknown) ids.Add(Unknown);
    }

    private bool SpansWords(Piece piece)
    {
        string inner = model.MarksEnds ? piece.Text.Remove(piece.Text.Length - 1) : piece.Text.Substring(1);
        return inner.Contains(WordStart);
    }

    private int[] FindBytes()
    {
        Dictionary<string, int> ids = model.Pieces
            .Where(piece => piece.Kind == PieceKind.Byte)
            .ToDictionary(piece => piece.Text, piece => piece.Id);
        return [.. Enumerable.Range(0, 256).Select(IdOf)];

        int IdOf(int unit) => ids.TryGetValue(FormattableString.Invariant($"<0x{unit:X2}>"), out int id)
            ? id
            : throw new InvalidDataException("it lacks the piece for a byte");
    }
}
