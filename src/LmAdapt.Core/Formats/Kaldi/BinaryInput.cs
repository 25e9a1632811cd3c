using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// Reads a binary file from start to end. No count in the file is believed before the bytes for it are known to be there.
/// </summary>
internal sealed unsafe class BinaryInput : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly Stream content;
    private readonly NativeArray<byte>? expanded;
    private readonly Job job;
    private readonly long length;
    private readonly string stage;
    private readonly byte[] buffer = new byte[BufferSize];
    private int used;
    private int filled;

    public BinaryInput(ModelSource source, Job job)
    {
        Path = source.Path;
        this.job = job;
        expanded = source.IsCompressed ? source.Load(job) : null;
        content = expanded is null ? InputPath.OpenRead(Path) : new UnmanagedMemoryStream(expanded.Pointer, expanded.Length);
        length = content.Length;
        stage = $"Reading {System.IO.Path.GetFileName(Path)}";
    }

    public string Path { get; }

    public long Position { get; private set; }

    public long Remaining => length - Position;

    [MethodImpl(Hot.Inline)]
    public T Read<T>()
        where T : unmanaged
    {
        T value = default;
        Fill(new Span<byte>(&value, sizeof(T)));
        return value;
    }

    public byte[] ReadBytes(int count)
    {
        RequireRoom(count, 1);
        var bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }

    public NativeArray<T> ReadArray<T>(long count)
        where T : unmanaged
    {
        RequireRoom(count, sizeof(T));
        NativeArray<T> array = job.Allocate<T>(count);
        for (long done = 0; done < count; done += BufferSize)
        {
            int part = (int)Math.Min(BufferSize, count - done);
            Fill(MemoryMarshal.AsBytes(array.Slice(done, part)));
        }

        return array;
    }

    [MethodImpl(Hot.Loop)]
    public void Fill(Span<byte> target)
    {
        while (!target.IsEmpty)
        {
            if (used == filled) Refill();
            int part = Math.Min(target.Length, filled - used);
            buffer.AsSpan(used, part).CopyTo(target);
            target = target.Slice(part);
            used += part;
            Position += part;
        }
    }

    public void RequireRoom(long count, int bytesEach)
    {
        if (count < 0 || count > Remaining / bytesEach) throw Damaged("it is cut short, or announces more than it holds");
    }

    public void RequireEnd()
    {
        if (Remaining != 0) throw Damaged("it goes on after its end");
    }

    public LmAdaptException Damaged(string how) => KaldiFaults.Damaged(Path, how);

    public void Dispose()
    {
        content.Dispose();
        expanded?.Dispose();
    }

    private void Refill()
    {
        job.Progress(stage, (double)Position / length);
        try
        {
            filled = content.Read(buffer, 0, buffer.Length);
        }
        catch (IOException error)
        {
            throw InputFile.ReadFailed(error, Path);
        }

        used = 0;
        if (filled == 0) throw Damaged("it ends too early");
    }
}
