namespace LmAdapt.Formats;

/// <summary>The start of every OpenFst file: its type, its size and, if it has them, its symbol tables.</summary>
internal sealed record FstHeader(string Type)
{
    public const string Vector = "vector";
    public const string Const = "const";
    public const string NGram = "ngram";

    private const int Magic = 2125659606;
    private const string TropicalArcs = "standard";
    private const int HasInputSymbols = 1;
    private const int HasOutputSymbols = 2;
    private const int Aligned = 4;
    private const int AlignedConstVersion = 1;

    private static ReadOnlySpan<byte> MagicBytes => [0xD6, 0xFD, 0xB2, 0x7E];

    public string ArcType { get; private init; } = TropicalArcs;

    public int Version { get; private init; } = CurrentVersion(Type);

    /// <summary>Whether the arrays of a <c>const</c> file start at multiples of 16 bytes.</summary>
    public bool IsAligned { get; private init; }

    public ulong Properties { get; init; }

    public long Start { get; init; }

    public long StateCount { get; init; }

    public long ArcCount { get; init; }

    /// <summary>The tables as they lie in the file.</summary>
    public byte[]? InputSymbols { get; init; }

    public byte[]? OutputSymbols { get; init; }

    /// <summary>The words of the output labels, if the file has them.</summary>
    public SymbolTable? Words { get; private init; }

    public static bool Recognizes(ReadOnlySpan<byte> head) => head.StartsWith(MagicBytes);

    public static bool IsNGramType(ReadOnlySpan<byte> head) =>
        Recognizes(head) && head.Slice(MagicBytes.Length).StartsWith("\u0005\0\0\0ngram"u8);

    public static FstHeader Read(BinaryInput input, Job job)
    {
        if (input.Read<int>() != Magic) throw input.Damaged("it does not start as an FST does");
        string type = ReadName(input);
        string arcType = ReadName(input);
        int version = input.Read<int>();
        int flags = input.Read<int>();
        var header = new FstHeader(type)
        {
            ArcType = arcType,
            Version = version,
            IsAligned = (flags & Aligned) != 0 || version == AlignedConstVersion,
            Properties = input.Read<ulong>(),
            Start = input.Read<long>(),
            StateCount = input.Read<long>(),
            ArcCount = input.Read<long>(),
        };

        if ((flags & HasInputSymbols) != 0)
        {
            SymbolTable inputWords = SymbolTable.Read(input, job, out byte[] bytes);
            header = header with { InputSymbols = bytes, Words = type == NGram ? inputWords : null };
        }

        if ((flags & HasOutputSymbols) != 0)
        {
            SymbolTable outputWords = SymbolTable.Read(input, job, out byte[] bytes);
            header = header with { OutputSymbols = bytes, Words = outputWords };
        }

        return header;
    }

    /// <summary>Throws unless this is a type and version in which language models are kept.</summary>
    public void RequireModelType(string path)
    {
        if (Type is not (Vector or Const or NGram)) throw KaldiFaults.NotNGram(path, $"its type is '{Type}'");
        if (ArcType != TropicalArcs) throw KaldiFaults.NotNGram(path, $"its arcs are of the type '{ArcType}'");
        if (Version == CurrentVersion(Type) || (Type == Const && Version == AlignedConstVersion)) return;
        throw new LmAdaptException(
            "UnknownModelVersion",
            FormattableString.Invariant($"This is version {Version} of OpenFst's {Type} type, and only {CurrentVersion(Type)} is known. ")
            + "Copy the file again, or rewrite it with: fstconvert --fst_type=vector <file> G.fst",
            path);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Magic);
        FstStrings.Write(writer, Type);
        FstStrings.Write(writer, ArcType);
        writer.Write(Version);
        writer.Write((InputSymbols is null ? 0 : HasInputSymbols) | (OutputSymbols is null ? 0 : HasOutputSymbols));
        writer.Write(Properties);
        writer.Write(Start);
        writer.Write(StateCount);
        writer.Write(ArcCount);
        writer.Write(InputSymbols ?? []);
        writer.Write(OutputSymbols ?? []);
    }

    private static int CurrentVersion(string type) => type == NGram ? 4 : 2;

    private static string ReadName(BinaryInput input)
    {
        byte[] name = FstStrings.Read(input);
        if (name.Length > 64 || name.Any(unit => unit is <= 0x20 or >= 0x7F)) throw input.Damaged("its type has an impossible name");
        return Utf8Text.Encoding.GetString(name);
    }
}
