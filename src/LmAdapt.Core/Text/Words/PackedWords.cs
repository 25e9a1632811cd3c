using System.Runtime.CompilerServices;
using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>UTF-8 words laid end to end, with <see cref="WordTable.Slack"/> readable bytes after the last.</summary>
internal sealed class PackedWords
{
    private readonly byte[] bytes;
    private readonly int[] starts;

    private PackedWords(byte[] bytes, int[] starts)
    {
        this.bytes = bytes;
        this.starts = starts;
    }

    public delegate ReadOnlySpan<byte> Source(int index);

    public int Count => starts.Length - 1;

    public ReadOnlySpan<byte> this[int index]
    {
        [MethodImpl(Hot.Inline)]
        get => bytes.AsSpan(starts[index], starts[index + 1] - starts[index]);
    }

    [MethodImpl(Hot.Loop)]
    public static PackedWords Of(int count, Source word)
    {
        var starts = new int[count + 1];
        for (int i = 0; i < count; i++) starts[i + 1] = starts[i] + word(i).Length;
        var bytes = new byte[starts[count] + WordTable.Slack];
        for (int i = 0; i < count; i++) word(i).CopyTo(bytes.AsSpan(starts[i]));
        return new(bytes, starts);
    }

    [MethodImpl(Hot.Loop)]
    public static PackedWords Read(StoreReader reader, int count)
    {
        NativeArray<byte> lines = reader.ReadArray<byte>();
        reader.Require(count <= lines.Length / 2 && lines.Length < int.MaxValue);
        var bytes = new byte[lines.Length - count + WordTable.Slack];
        var starts = new int[count + 1];
        int found = 0;
        int length = 0;
        for (long at = 0; at < lines.Length && found < count && length <= lines.Length - count; at++)
        {
            if (lines[at] == '\n') starts[++found] = length;
            else bytes[length++] = lines[at];
        }

        reader.Require(found == count);
        return new(bytes, starts);
    }

    [MethodImpl(Hot.Inline)]
    public unsafe void Prefetch(int index) => Bits.Prefetch(Unsafe.AsPointer(ref bytes[starts[index]]));

    /// <summary>The words in their order, each followed by <paramref name="end"/>.</summary>
    public byte[] Join(byte end)
    {
        var joined = new byte[starts[Count] + Count];
        for (int i = 0; i < Count; i++)
        {
            this[i].CopyTo(joined.AsSpan(starts[i] + i));
            joined[starts[i + 1] + i] = end;
        }

        return joined;
    }

    public void Write(StoreWriter writer) => writer.WriteArray<byte>(Join((byte)'\n'));
}
