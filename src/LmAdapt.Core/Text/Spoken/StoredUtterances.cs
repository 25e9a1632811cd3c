using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>The binary form of a transcript's utterances.</summary>
internal static class StoredUtterances
{
    public static void Write(StoreWriter writer, IReadOnlyList<Utterance> utterances)
    {
        writer.Write(utterances.Count);
        foreach (Utterance utterance in utterances) WriteUtterance(writer, utterance);
    }

    public static Utterance[] Read(StoreReader reader, int version) => ReadMany(reader, () =>
    {
        Utterance utterance = ReadUtterance(reader);
        return version < 2 ? utterance : utterance with { IsNist = reader.ReadBoolean(), ReferenceWords = ReadOptionalWords(reader) };
    });

    public static void WriteOptionalWords(StoreWriter writer, IReadOnlyList<string>? words)
    {
        writer.Write(words is not null);
        if (words is not null) WriteWords(writer, words);
    }

    public static string[]? ReadOptionalWords(StoreReader reader) => reader.ReadBoolean() ? ReadWords(reader) : null;

    private static void WriteUtterance(StoreWriter writer, Utterance utterance)
    {
        writer.Write(utterance.Id);
        WriteWords(writer, utterance.Words);
        writer.Write(utterance.Talk);
        writer.Write(utterance.Recording);
        writer.Write(utterance.Speaker ?? "");
        writer.Write(utterance.Channel ?? "");
        WriteNumber(writer, utterance.Start);
        WriteNumber(writer, utterance.End);
        writer.Write(utterance.IsNumbered);
        writer.Write(utterance.IsExcluded);
        IReadOnlyList<WordDetail> details = utterance.Details ?? [];
        writer.Write(details.Count);
        foreach (WordDetail detail in details)
        {
            WriteNumber(writer, detail.Start);
            WriteNumber(writer, detail.End);
            WriteNumber(writer, detail.Confidence);
        }

        writer.Write(utterance.IsNist);
        WriteOptionalWords(writer, utterance.ReferenceWords);
    }

    private static Utterance ReadUtterance(StoreReader reader)
    {
        var utterance = new Utterance(reader.ReadString(), ReadWords(reader))
        {
            Talk = reader.ReadString(),
            Recording = reader.ReadString(),
            Speaker = ReadOptionalText(reader),
            Channel = ReadOptionalText(reader),
            Start = ReadNumber(reader),
            End = ReadNumber(reader),
            IsNumbered = reader.ReadBoolean(),
            IsExcluded = reader.ReadBoolean(),
        };
        WordDetail[] details = ReadMany(reader, () => new WordDetail(ReadNumber(reader), ReadNumber(reader), ReadNumber(reader)));
        reader.Require(details.Length == 0 || details.Length == utterance.Words.Count);
        return details.Length == 0 ? utterance : utterance with { Details = details };
    }

    private static void WriteWords(StoreWriter writer, IReadOnlyList<string> words)
    {
        writer.Write(words.Count);
        foreach (string word in words) writer.Write(word);
    }

    private static string[] ReadWords(StoreReader reader)
    {
        string[] words = ReadMany(reader, reader.ReadString);
        reader.Require(words.All(word => word.Length > 0));
        return words;
    }

    private static void WriteNumber(StoreWriter writer, double? number)
    {
        writer.Write(number.HasValue);
        if (number.HasValue) writer.Write(number.Value);
    }

    private static double? ReadNumber(StoreReader reader) => reader.ReadBoolean() ? reader.ReadDouble() : null;

    private static string? ReadOptionalText(StoreReader reader) => reader.ReadString() is { Length: > 0 } text ? text : null;

    private static T[] ReadMany<T>(StoreReader reader, Func<T> read)
    {
        int count = reader.ReadInt32();
        reader.Require(count >= 0 && count <= reader.BaseStream.Length);
        return [.. Enumerable.Range(0, count).Select(_ => read())];
    }
}
