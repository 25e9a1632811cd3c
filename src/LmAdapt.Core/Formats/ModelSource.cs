using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>A file or folder that may hold a model. A compressed file is seen as its content.</summary>
internal sealed class ModelSource
{
    private const int HeadLength = 4096, ChunkLength = 1 << 20;

    private readonly byte[] head = [];

    public ModelSource(string path, Job job)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        Path = path;
        IsFolder = Directory.Exists(path);
        if (IsFolder) return;
        head = new byte[HeadLength];
        int length = 0;
        foreach (ArraySegment<byte> chunk in Chunks(HeadLength))
        {
            int taken = Math.Min(chunk.Count, HeadLength - length);
            chunk.AsSpan(0, taken).CopyTo(head.AsSpan(length));
            length += taken;
            if (length == HeadLength) break;
        }

        Array.Resize(ref head, length);
    }

    public string Path { get; }

    public bool IsFolder { get; }

    public bool IsCompressed { get; private set; }

    /// <summary>The first 4,096 bytes, or as many as there are. A folder has none.</summary>
    public ReadOnlySpan<byte> Head => head;

    /// <summary>The file of words that the user gave, for a model that holds only their numbers or hashes.</summary>
    public string? WordFile { get; init; }

    /// <summary>The same, if the user gave the words as an object.</summary>
    public Vocabulary? Words { get; init; }

    /// <summary>A copy of the whole content, so that nothing depends on the file afterwards.</summary>
    public NativeArray<byte> Load(Job job)
    {
        string stage = $"Reading {System.IO.Path.GetFileName(Path)}";
        job.Progress(stage);
        if (IsCompressed) return Expand(stage, job);
        MemoryBlock block = FileCopy.Load(Path, job, out long length, slack: (int)NativeArray<byte>.BytesFor(0));
        return new(block, length);
    }

    /// <param name="how">Completes "The file is damaged: ".</param>
    public LmAdaptException Damaged(string how) => StoreFile.Damaged(Path, how);

    private NativeArray<byte> Expand(string stage, Job job)
    {
        var bytes = new NativeList<byte>(job);
        foreach (ArraySegment<byte> chunk in Chunks(ChunkLength))
        {
            job.Progress(stage);
            bytes.Add(chunk.AsSpan());
        }

        return bytes.Finish();
    }

    // Each chunk is valid until the next.
    private IEnumerable<ArraySegment<byte>> Chunks(int length)
    {
        using FileStream file = InputPath.OpenRead(Path);
        PeekedStream stored = Guarded(() => new PeekedStream(file));
        Compression kind = DecompressedStream.Detect(stored.Head);
        IsCompressed = kind != Compression.None;
        long limit = file.CanSeek ? Math.Max(InputLimits.FreeExpansion, file.Length * InputLimits.ExpansionRatio) : long.MaxValue;
        using Stream content = IsCompressed ? new DecompressedStream(kind, stored, Path, limit) : stored;
        var buffer = new byte[length];
        while (true)
        {
            int read = Guarded(() => content.Read(buffer, 0, length));
            if (read == 0) yield break;
            yield return new(buffer, 0, read);
        }
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (IOException error)
        {
            throw InputFile.ReadFailed(error, Path);
        }
    }
}
