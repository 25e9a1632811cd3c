using System.Collections;
using System.Globalization;
using LmAdapt.Text;
using Newtonsoft.Json;

namespace LmAdapt.Libraries;

/// <summary>JSON through Json.NET's token reader and writer, which never build a type that the text names.</summary>
internal sealed class Json : IJson
{
    public object? Parse(string text, string path, long firstLine)
    {
        using var reader = new JsonTextReader(new StringReader(text)) { DateParseHandling = DateParseHandling.None };
        try
        {
            Advance(reader);
            object? value = ReadValue(reader, firstLine - 1);
            // Reading on refuses whatever follows the value.
            while (reader.Read()) continue;
            return value;
        }
        catch (JsonException error)
        {
            throw Damaged(error, path, firstLine - 1 + Math.Max(1, reader.LineNumber));
        }
    }

    public IEnumerable<object?> ParseAll(TextReader text, string path)
    {
        using var reader = new JsonTextReader(text) { DateParseHandling = DateParseHandling.None, SupportMultipleContent = true };
        while (TryReadNext(reader, path, out object? value)) yield return value;
    }

    public string Format(object value) => Format(value, Formatting.None);

    public string FormatIndented(object? value) => Format(value, Formatting.Indented);

    private static string Format(object? value, Formatting formatting)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        using var writer = new JsonTextWriter(text) { Formatting = formatting };
        Write(writer, value);
        return text.ToString();
    }

    private static LmAdaptException Damaged(JsonException error, string path, long line) =>
        new("InvalidJson", $"The JSON is damaged or cut short. Export it again. {error.Message}", path, line, error);

    private static bool TryReadNext(JsonTextReader reader, string path, out object? value)
    {
        try
        {
            bool isValue = reader.Read();
            while (isValue && reader.TokenType == JsonToken.Comment) isValue = reader.Read();
            value = isValue ? ReadValue(reader, 0) : null;
            return isValue;
        }
        catch (JsonException error)
        {
            throw Damaged(error, path, Math.Max(1, reader.LineNumber));
        }
    }

    private static JsonToken Advance(JsonTextReader reader)
    {
        do
        {
            if (!reader.Read()) throw new JsonReaderException("It ends in the middle of a value.");
        }
        while (reader.TokenType == JsonToken.Comment);
        return reader.TokenType;
    }

    private static object? ReadValue(JsonTextReader reader, long linesBefore)
    {
        switch (reader.TokenType)
        {
            case JsonToken.StartObject:
                var members = new JsonObject(linesBefore + reader.LineNumber);
                while (Advance(reader) != JsonToken.EndObject)
                {
                    string name = (string)reader.Value!;
                    Advance(reader);
                    members[name] = ReadValue(reader, linesBefore);
                }

                return members;
            case JsonToken.StartArray:
                var items = new List<object?>();
                while (Advance(reader) != JsonToken.EndArray) items.Add(ReadValue(reader, linesBefore));
                return items;
            default:
                return reader.Value is long whole ? (double)whole : reader.Value;
        }
    }

    private static void Write(JsonTextWriter writer, object? value)
    {
        switch (value)
        {
            case JsonLiteral literal:
                writer.WriteRawValue(literal.Text);
                break;
            case IEnumerable<KeyValuePair<string, object?>> members:
                WriteMembers(writer, members);
                break;
            case IEnumerable items and not string:
                writer.WriteStartArray();
                foreach (object? item in items) Write(writer, item);
                writer.WriteEndArray();
                break;
            default:
                writer.WriteValue(value);
                break;
        }
    }

    private static void WriteMembers(JsonTextWriter writer, IEnumerable<KeyValuePair<string, object?>> members)
    {
        writer.WriteStartObject();
        foreach (KeyValuePair<string, object?> member in members)
        {
            if (member.Value is null && writer.Formatting == Formatting.None) continue;
            writer.WritePropertyName(member.Key);
            Write(writer, member.Value);
        }

        writer.WriteEndObject();
    }
}
