using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>Little-endian values at any place in the bytes of a whole file. Every place is checked.</summary>
internal static unsafe class FileImage
{
    private const int ChunkLength = 1 << 20;

    public static T Get<T>(this NativeArray<byte> file, long offset)
        where T : unmanaged
    {
        T value = Unsafe.ReadUnaligned<T>(ref file.Slice(offset, sizeof(T))[0]);
        GC.KeepAlive(file);
        return value;
    }

    public static void Put<T>(this NativeArray<byte> file, long offset, T value)
        where T : unmanaged
    {
        Unsafe.WriteUnaligned(ref file.Slice(offset, sizeof(T))[0], value);
        GC.KeepAlive(file);
    }

    public static void PutAll<T>(this NativeArray<byte> file, long offset, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        System.Runtime.InteropServices.MemoryMarshal.AsBytes(values).CopyTo(file.Slice(offset, values.Length * sizeof(T)));
        GC.KeepAlive(file);
    }

    /// <summary>Writes the whole file or nothing.</summary>
    public static void Save(this NativeArray<byte> file, string path, Job job) => AtomicFile.Write(path, job, stream =>
    {
        for (long at = 0; at < file.Length; at += ChunkLength)
        {
            job.Progress($"Writing {Path.GetFileName(path)}", (double)at / file.Length);
            stream.Write(file.Slice(at, (int)Math.Min(ChunkLength, file.Length - at)));
        }
    });
}
