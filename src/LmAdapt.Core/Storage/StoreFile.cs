using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LmAdapt.Storage;

/// <summary>
/// The one binary container, little-endian: 8 bytes of magic, the container's version, a checksum of the body and the
/// file's length; then the body, which is one object; then padding. Arrays are aligned, so they are used where they lie.
/// </summary>
internal static unsafe class StoreFile
{
    public const int HeaderBytes = 24;

    private const int Version = 1, Padding = 16, ChecksumGrain = 1 << 20;

    public static ReadOnlySpan<byte> Magic => "LmAdapt\0"u8;

    public static bool Recognizes(string path)
    {
        using FileStream file = InputPath.OpenRead(path);
        var start = new byte[Magic.Length];
        return file.Read(start, 0, start.Length) == start.Length && Magic.SequenceEqual(start);
    }

    public static void Write(string path, IStorable value, Job job) => AtomicFile.WriteUncompressed(path, job, file =>
    {
        using var writer = new StoreWriter(file, job);
        writer.Write(new byte[HeaderBytes]);
        writer.WriteObject(value);
        writer.Align();
        writer.Write(new byte[Padding]);
        writer.Flush();
        long length = file.Length;
        uint checksum = Checksum(length, job, (begin, count) => ChecksumOfSlice(file, begin, count, path));
        file.Position = 0;
        writer.Write(Magic.ToArray());
        writer.Write(Version);
        writer.Write(checksum);
        writer.Write(length);
    });

    /// <summary>Opens a file that holds a <typeparamref name="T"/>. <paramref name="what"/> names that for errors, as in "a language model".</summary>
    public static T Read<T>(string path, string what, Job job)
        where T : class
    {
        if (!Recognizes(path)) throw new LmAdaptException("WrongFileKind", $"This is not {what} in LmAdapt's binary format.", path);
        job.Progress($"Opening {Path.GetFileName(path)}");
        MemoryBlock block = FileCopy.Load(path, job, out long length);
        try
        {
            Verify(block, length, path, job);
            using var reader = new StoreReader(block, length - Padding, path, job);
            return reader.ReadRoot() as T
                ?? throw new LmAdaptException("WrongFileKind", $"This LmAdapt file holds something other than {what}.", path);
        }
        catch
        {
            block.Dispose();
            throw;
        }
    }

    public static LmAdaptException Damaged(string path, string how) =>
        new("DamagedFile", $"The file is damaged: {how}. Copy or export it again.", path);

    public static LmAdaptException Newer(string path, string what) =>
        new("NewerFormat", $"The file was written by a newer LmAdapt ({what}). Update the module.", path);

    private static void Verify(MemoryBlock block, long length, string path, Job job)
    {
        if (length < HeaderBytes + Padding) throw Damaged(path, "it is truncated");
        int version = *(int*)(block.Pointer + 8);
        long expected = *(long*)(block.Pointer + 16);
        if (version > Version) throw Newer(path, $"container version {version}");
        if (version < 1) throw Damaged(path, "its header was altered");
        if (length != expected) throw Damaged(path, $"it is truncated or extended, with {length} bytes for {expected}");
        uint checksum = Checksum(length, job, (begin, count) => Crc(new(block.Pointer + begin, count)));
        if (*(uint*)(block.Pointer + 12) != checksum) throw Damaged(path, "it was altered, as its checksum shows");
    }

    // CRC-32C of each megabyte of the body, then of those results, so that threads can share the work.
    private static uint Checksum(long length, Job job, Func<long, int, uint> ofSlice)
    {
        long bytes = length - HeaderBytes;
        var parts = new uint[(bytes + ChecksumGrain - 1) / ChecksumGrain];
        job.For(bytes, ChecksumGrain, (begin, end) => parts[begin / ChecksumGrain] = ofSlice(HeaderBytes + begin, (int)(end - begin)));
        return parts.Aggregate(uint.MaxValue, (crc, part) => Bits.Crc32C(crc, part));
    }

    // Mapping the new file instead would add all of it to the process's memory.
    private static uint ChecksumOfSlice(FileStream file, long begin, int count, string path)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(count);
        FileCopy.Fill(file, begin, buffer.AsSpan(0, count), path);
        uint crc = Crc(buffer.AsSpan(0, count));
        ArrayPool<byte>.Shared.Return(buffer);
        return crc;
    }

    [MethodImpl(Hot.Loop)]
    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes)) crc = Bits.Crc32C(crc, word);
        return crc;
    }
}
