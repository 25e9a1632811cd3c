using LmAdapt.Storage;

namespace LmAdapt.Recipes;

/// <summary>The stored form of scalars, lists and records, and of the storable objects in them.</summary>
[Stored("recipe-value", 1)]
internal sealed class StoredValue(object? value) : IStorable
{
    private enum Tag : byte
    {
        Null,
        Text,
        Whole,
        Number,
        Flag,
        List,
        Map,
        Object,
    }

    public object? Value { get; } = value;

    /// <summary>A model or corpus is written as itself, so that cmdlets can open the file.</summary>
    public static void Save(string path, object? value, Job job) => StoreFile.Write(path, value as IStorable ?? new StoredValue(value), job);

    /// <summary>Lets the engine recognise such files.</summary>
    public static void Register() => StoredKinds.Outside = () => typeof(StoredValue);

    public static object? Load(string path, Job job)
    {
        Register();
        object stored = StoreFile.Read<object>(path, "a step's output", job);
        return stored is StoredValue wrapped ? wrapped.Value : stored;
    }

    public void Write(StoreWriter writer) => WriteValue(writer, Value);

    internal static StoredValue Read(StoreReader reader, int version) => new(ReadValue(reader, 0));

    private static void WriteValue(StoreWriter writer, object? value)
    {
        switch (value)
        {
            case null:
                Start(Tag.Null);
                break;
            case string text:
                Start(Tag.Text).Write(text);
                break;
            case long whole:
                Start(Tag.Whole).Write(whole);
                break;
            case double number:
                Start(Tag.Number).Write(number);
                break;
            case bool flag:
                Start(Tag.Flag).Write(flag);
                break;
            case List<object?> list:
                Start(Tag.List).Write(list.Count);
                list.ForEach(item => WriteValue(writer, item));
                break;
            case Map map:
                Start(Tag.Map).Write(map.Count);
                foreach ((string name, object? item) in map)
                {
                    writer.Write(name);
                    WriteValue(writer, item);
                }

                break;
            default:
                Start(Tag.Object).WriteObject((IStorable)value);
                break;
        }

        StoreWriter Start(Tag tag)
        {
            writer.Write((byte)tag);
            return writer;
        }
    }

    private static object? ReadValue(StoreReader reader, int depth)
    {
        var tag = (Tag)reader.ReadByte();
        int count = tag is Tag.List or Tag.Map ? reader.ReadInt32() : 0;
        reader.Require(tag <= Tag.Object && count >= 0 && count <= reader.BaseStream.Length && depth < 2 * RecipeLimits.Depth);
        return tag switch
        {
            Tag.Null => null,
            Tag.Text => reader.ReadString(),
            Tag.Whole => reader.ReadInt64(),
            Tag.Number => reader.ReadDouble(),
            Tag.Flag => reader.ReadBoolean(),
            Tag.List => Enumerable.Range(0, count).Select(_ => ReadValue(reader, depth + 1)).ToList(),
            Tag.Map => Map.Of(Enumerable.Range(0, count), _ => reader.ReadString(), _ => ReadValue(reader, depth + 1)),
            _ => reader.ReadObject<IStorable>(),
        };
    }
}
