using System.Text;

namespace LmAdapt.Formats;

/// <summary>The start of a G.carpa: the labels of the three markers, and the order.</summary>
/// <param name="Unknown">The label that Kaldi scores in place of words that the model lacks, or <see cref="SymbolTable.NoLabel"/>.</param>
internal sealed record ConstArpaHeader(int Start, int End, int Unknown, int Order)
{
    /// <summary>
    /// A state starts with its probability, its back-off weight and its number of children, which are two integers each.
    /// </summary>
    public const int StateSize = 3;
    public const int ChildSize = 2;

    private static ReadOnlySpan<byte> BinaryMark => "\0B"u8;

    public static bool Recognizes(ReadOnlySpan<byte> head) => head.StartsWith("\0B<ConstArpaLm>"u8);

    public static ConstArpaHeader Read(BinaryInput input)
    {
        if (!BinaryMark.SequenceEqual(input.ReadBytes(BinaryMark.Length))) throw input.Damaged("it does not start as a G.carpa does");
        Expect(input, "<ConstArpaLm> <LmInfo>");
        var header = new ConstArpaHeader(ReadInt32(input), ReadInt32(input), ReadInt32(input), ReadInt32(input));
        Expect(input, "</LmInfo>");
        return header.Order is >= 1 and <= Counting.NGramTrie.MaxOrder ? header : throw input.Damaged("its order is impossible");
    }

    /// <summary>Reads tags that must come next. Each is followed by a space.</summary>
    public static void Expect(BinaryInput input, string tags)
    {
        if (Encoding.ASCII.GetString(input.ReadBytes(tags.Length + 1)) != tags + " ") throw input.Damaged($"it lacks {tags}");
    }

    /// <summary>Kaldi writes its size before each lone number.</summary>
    public static int ReadInt32(BinaryInput input) =>
        input.Read<byte>() == sizeof(int) ? input.Read<int>() : throw input.Damaged("a number has the wrong size");

    public static long ReadInt64(BinaryInput input) =>
        input.Read<byte>() == sizeof(long) ? input.Read<long>() : throw input.Damaged("a number has the wrong size");

    public static void WriteTags(BinaryWriter writer, string tags) => writer.Write(Encoding.ASCII.GetBytes(tags + " "));

    public static void WriteInt32(BinaryWriter writer, int value)
    {
        writer.Write((byte)sizeof(int));
        writer.Write(value);
    }

    public static void WriteInt64(BinaryWriter writer, long value)
    {
        writer.Write((byte)sizeof(long));
        writer.Write(value);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(BinaryMark.ToArray());
        WriteTags(writer, "<ConstArpaLm> <LmInfo>");
        foreach (int value in (int[])[Start, End, Unknown, Order]) WriteInt32(writer, value);
        WriteTags(writer, "</LmInfo>");
    }

    /// <summary>The markers are numbered after all the words, so this tells apart any two word lists of different lengths.</summary>
    public void RequireMarkersOf(SymbolTable words, string path)
    {
        foreach ((string marker, int label) in ((string, int)[])[("<s>", Start), ("</s>", End)])
        {
            if (words.LabelOf(marker) != label) throw KaldiFaults.WrongWords(path, words, $"{marker} should have the number {label}");
        }
    }
}
