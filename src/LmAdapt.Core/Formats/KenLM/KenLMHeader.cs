using System.Text;
using System.Text.RegularExpressions;

namespace LmAdapt.Formats;

/// <summary>The layouts of KenLM's format version 5, by the numbers that its header gives them.</summary>
internal enum KenLMKind
{
    Probing,
    ProbingWithRestCosts,
    Trie,
    QuantizedTrie,
    ArrayTrie,
    QuantizedArrayTrie,
}

/// <summary>The start of a KenLM binary. The file has no offsets and no checksum: every size follows from these values.</summary>
internal sealed record KenLMHeader(KenLMKind Kind, IReadOnlyList<long> Counts)
{
    public const float UsualMultiplier = 1.5f;

    private const int TestValuesOffset = 56, OrderOffset = 88, MultiplierOffset = 92, KindOffset = 96;
    private const int HasWordsOffset = 100, LayoutVersionOffset = 104, CountsOffset = 108;

    /// <summary>The slots of a probing table for each of its entries.</summary>
    public float Multiplier { get; init; } = UsualMultiplier;

    /// <summary>Whether the words follow the n-grams. Without them the file has only their hashes.</summary>
    public bool HasWords { get; init; } = true;

    public int Order => Counts.Count;

    public bool IsTrie => Kind >= KenLMKind.Trie;

    public long BodyOffset => CountsOffset + (Order * sizeof(long)) + 4;

    private static ReadOnlySpan<byte> Magic => "mmap lm http://kheafield.com/code "u8;

    private static ReadOnlySpan<byte> Version => "format version 5\n"u8;

    private int LayoutVersion => IsTrie ? 1 : 0;

    public static bool Recognizes(ModelSource source) => source.Head.StartsWith(Magic.Slice(0, "mmap lm http".Length));

    /// <summary>Whether a KenLM file says that it is a probing one. Files that are too damaged to tell count as tries.</summary>
    public static bool SaysProbing(ModelSource source) =>
        source.Head.Length > KindOffset && source.Head[KindOffset] <= (int)KenLMKind.ProbingWithRestCosts;

    public static KenLMHeader Read(ModelSource source, NativeArray<byte> file)
    {
        RequireVersion(source);
        int order = file.Length > OrderOffset ? file[OrderOffset] : 0;
        if (file.Length < CountsOffset + (order * sizeof(long)) + 4) throw source.Damaged("it is cut short in its header");
        if (!source.Head.StartsWith(FixedStart()))
        {
            throw source.Damaged("its header is altered, or was written by a big-endian or 32-bit machine");
        }

        if (order is < 2 or > Counting.NGramTrie.MaxOrder) throw source.Damaged($"its header gives the order as {order}");

        uint kind = file.Get<uint>(KindOffset);
        if (kind > (uint)KenLMKind.QuantizedArrayTrie) throw UnknownVersion(source, $"of the unknown type {kind}");
        long[] counts = [.. Enumerable.Range(0, order).Select(i => file.Get<long>(CountsOffset + (i * sizeof(long))))];
        var header = new KenLMHeader((KenLMKind)kind, counts)
        {
            Multiplier = file.Get<float>(MultiplierOffset),
            HasWords = file[HasWordsOffset] != 0,
        };
        uint layoutVersion = file.Get<uint>(LayoutVersionOffset);
        if (layoutVersion != header.LayoutVersion) throw UnknownVersion(source, $"in the unknown layout {layoutVersion}");

        // No n-gram takes less than a bit. Past this check, no size that is worked out from the counts can overflow.
        if (counts[0] is < 1 or >= int.MaxValue || counts.Any(count => count < 0 || count / 8 > file.Length))
        {
            throw source.Damaged(
                $"it is cut short or altered: {file.Length} bytes cannot hold {string.Join(" / ", counts)} n-grams");
        }

        return header;
    }

    public static LmAdaptException UnknownVersion(ModelSource source, string what) => new(
        "UnknownModelVersion",
        $"This KenLM binary is {what}, which cannot be read. Use the ARPA file that build_binary was given.",
        source.Path);

    public void Write(NativeArray<byte> file)
    {
        file.PutAll<byte>(0, FixedStart());
        file[OrderOffset] = (byte)Order;
        file.Put(MultiplierOffset, Multiplier);
        file.Put(KindOffset, (int)Kind);
        file[HasWordsOffset] = (byte)(HasWords ? 1 : 0);
        file.Put(LayoutVersionOffset, LayoutVersion);
        file.PutAll<long>(CountsOffset, [.. Counts]);
    }

    private static void RequireVersion(ModelSource source)
    {
        string start = Encoding.ASCII.GetString(source.Head.Slice(0, Math.Min(TestValuesOffset, source.Head.Length)));
        if (start.Contains("incomplete", StringComparison.Ordinal))
        {
            throw source.Damaged("build_binary did not finish writing it");
        }

        Match version = Regex.Match(start, @"format version (\d+)\n");
        if (version.Success && version.Groups[1].Value != "5")
        {
            throw UnknownVersion(source, $"of format version {version.Groups[1].Value} and not 5");
        }
    }

    // The first line, and then known numbers, by which a reader can tell that the writer stored numbers as it does.
    private static byte[] FixedStart()
    {
        var bytes = new byte[OrderOffset];
        Magic.CopyTo(bytes);
        Version.CopyTo(bytes.AsSpan(Magic.Length));
        using var writer = new BinaryWriter(new MemoryStream(bytes) { Position = TestValuesOffset });
        foreach (float value in (float[])[0, 1, -0.5f]) writer.Write(value);
        foreach (uint value in (uint[])[1, uint.MaxValue, 0]) writer.Write(value);
        writer.Write(1UL);
        return bytes;
    }
}
