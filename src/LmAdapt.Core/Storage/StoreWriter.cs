using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LmAdapt.Storage;

/// <summary>Writes the body of a <see cref="StoreFile"/>. <see cref="StoreReader"/> has the matching method for each one here.</summary>
internal sealed unsafe class StoreWriter(Stream stream, Job job) : BinaryWriter(stream, Utf8Text.Encoding, leaveOpen: true)
{
    private const int Chunk = 1 << 17;

    private readonly List<IStorable> written = [];

    public Job Job { get; } = job;

    /// <summary>Writes an object with its kind and version. One that was written before is only referred to.</summary>
    public void WriteObject(IStorable value)
    {
        int earlier = written.FindIndex(other => ReferenceEquals(other, value));
        Write(earlier);
        if (earlier >= 0) return;
        StoredAttribute stored = value.GetType().GetCustomAttribute<StoredAttribute>()
            ?? throw new InvalidOperationException($"{value.GetType().Name} lacks [Stored].");
        Write(stored.Kind);
        Write(value is IVersioned versioned ? versioned.Version : stored.Version);
        value.Write(this);
        written.Add(value);
    }

    public void WriteArray<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        BeginArray(values.Length);
        for (; !values.IsEmpty; values = values.Slice(Math.Min(Chunk, values.Length))) WriteRaw(values.Slice(0, Math.Min(Chunk, values.Length)));
    }

    public void WriteArray<T>(NativeArray<T> values)
        where T : unmanaged
    {
        BeginArray(values.Length);
        for (long at = 0; at < values.Length; at += Chunk) WriteRaw<T>(values.Slice(at, (int)Math.Min(Chunk, values.Length - at)));
        GC.KeepAlive(values);
    }

    /// <summary>Packs integers to the bits that <paramref name="maximum"/> needs.</summary>
    [MethodImpl(Hot.Loop)]
    public void WriteIntegers(IntegerArray values, long maximum)
    {
        int width = Bits.Needed(maximum);
        Write(values.Length);
        Write(width);
        BeginArray(((values.Length * width) + 63) / 64 * 8);
        var packed = new ulong[Chunk + 1];
        for (long at = 0; at < values.Length; at += Chunk)
        {
            long bit = 0;
            for (long i = at, end = Math.Min(values.Length, at + Chunk); i < end; i++, bit += width)
            {
                ulong value = (ulong)values[i];
                packed[bit >> 6] |= value << (int)(bit & 63);
                packed[(bit >> 6) + 1] = value >> 1 >> (63 - (int)(bit & 63));
            }

            WriteRaw<ulong>(packed.AsSpan(0, (int)((bit + 63) / 64)));
            packed[0] = 0;
        }
    }

    public void Align() => Write(new byte[-OutStream.Position & 7]);

    private void BeginArray(long length)
    {
        Write(length);
        Align();
    }

    private void WriteRaw<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Job.Progress("Writing");
        OutStream.Write(MemoryMarshal.AsBytes(values));
    }
}
