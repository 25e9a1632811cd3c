namespace LmAdapt.Runtime;

/// <summary>
/// Gives a user's binary file as a private block. Mapping the file itself would lock it on Windows, and elsewhere would let
/// another program change a model while it is in use.
/// </summary>
internal static unsafe class FileCopy
{
    private const int SliceBytes = 4 << 20;

    /// <summary>The file's bytes, in memory or in a mapped temporary file as the memory limit allows.</summary>
    /// <param name="slack">Zeroed bytes to add at the end, for loads that are wider than a value.</param>
    public static MemoryBlock Load(string path, Job job, out long length, int slack = 0)
    {
        using FileStream file = InputPath.OpenRead(path);
        long bytes = file.Length;
        MemoryBlock block = job.Workspace.Allocate(Math.Max(1, bytes + slack));
        try
        {
            job.For(bytes, SliceBytes, (begin, end) => Fill(file, begin, new(block.Pointer + begin, (int)(end - begin)), path));
            if (file.Length != bytes) throw Changed(path);
        }
        catch (Exception error)
        {
            block.Dispose();
            if (error is IOException) throw InputPath.CannotRead(path, error);
            throw;
        }

        length = bytes;
        return block;
    }

    /// <summary>Fills the buffer from a position of the file. Several threads may read one file at once.</summary>
    public static void Fill(FileStream file, long position, Span<byte> buffer, string path)
    {
        while (!buffer.IsEmpty)
        {
            int count = FileSystem.ReadAt(file, position, buffer);
            if (count == 0) throw Changed(path);
            position += count;
            buffer = buffer.Slice(count);
        }
    }

    private static LmAdaptException Changed(string path) =>
        new("InputChanged", "The file changed while it was being read. Try again when its writer has finished.", path);
}
