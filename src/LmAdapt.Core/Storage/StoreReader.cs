using System.Reflection;
using System.Runtime.CompilerServices;

namespace LmAdapt.Storage;

/// <summary>Reads what a <see cref="StoreWriter"/> wrote. Arrays point into the file's block and must not be disposed.</summary>
internal sealed unsafe class StoreReader : BinaryReader
{
    private const int DeepestNesting = 200;

    private readonly MemoryBlock block;
    private readonly string path;
    private readonly List<object> read = [];
    private int depth;

    public StoreReader(MemoryBlock block, long length, string path, Job job)
        : base(new UnmanagedMemoryStream(block.Pointer, length), Utf8Text.Encoding)
    {
        (this.block, this.path, Job) = (block, path, job);
        BaseStream.Position = StoreFile.HeaderBytes;
    }

    public Job Job { get; }

    /// <summary>Refuses the file unless what was read makes sense.</summary>
    [MethodImpl(Hot.Inline)]
    public void Require(bool condition)
    {
        if (!condition) Refuse();
    }

    public object ReadRoot()
    {
        try
        {
            return ReadObject<object>();
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            throw StoreFile.Damaged(path, "it ends in the middle of a value");
        }
    }

    public T ReadObject<T>()
        where T : class
    {
        int earlier = ReadInt32();
        Require(earlier < read.Count && ++depth < DeepestNesting);
        if (earlier < 0) read.Add(ReadNew(ReadString(), ReadInt32()));
        depth--;
        object value = read[earlier < 0 ? read.Count - 1 : earlier];
        Require(value is T);
        return (T)value;
    }

    public NativeArray<T> ReadArray<T>()
        where T : unmanaged
    {
        long length = ReadInt64(), start = (BaseStream.Position + 7) & ~7L;
        Require(length >= 0 && start <= BaseStream.Length && length <= (BaseStream.Length - start) / sizeof(T));
        BaseStream.Position = start + (length * sizeof(T));
        return new(block, length, start);
    }

    public IntegerArray ReadIntegers()
    {
        long length = ReadInt64();
        int width = ReadInt32();
        NativeArray<byte> bytes = ReadArray<byte>();
        Require(width is >= 1 and <= 57 && length >= 0 && length <= bytes.Length * 8 / width);
        return new(bytes, length, width);
    }

    private void Refuse() => throw StoreFile.Damaged(path, "its parts do not fit together");

    private object ReadNew(string kind, int version)
    {
        Type? type = StoredKinds.Find(kind);
        if (type is null || version > type.GetCustomAttribute<StoredAttribute>()!.Version) throw StoreFile.Newer(path, $"{kind} version {version}");
        Require(version >= 1);
        MethodInfo method = type.GetMethod("Read", BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic, null, [typeof(StoreReader), typeof(int)], null)!;
        return ((Func<StoreReader, int, object>)Delegate.CreateDelegate(typeof(Func<StoreReader, int, object>), method))(this, version);
    }
}
