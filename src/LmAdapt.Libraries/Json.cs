using System.Globalization;
using LmAdapt.Text;
using Newtonsoft.Json;

namespace LmAdapt.Libraries;

/// <summary>JSON through Json.NET's token reader, which never builds a type that the text names.</summary>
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
            throw new LmAdaptException(
                "InvalidJson", $"The JSON is damaged or cut short. Export it again. {error.Message}", path, firstLine - 1 + Math.Max(1, reader.LineNumber), error);
        }
    }

    public string Format(object value)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        using var writer = new JsonTextWriter(text);
        Write(writer, value);
        return text.ToString();
    }

    private static JsonToken Advance(JsonTextReader reader) => !reader.Read()
        ? throw new JsonReaderException("It ends in the middle of a value.")
        : reader.TokenType == JsonToken.Comment ? Advance(reader) : reader.TokenType;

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
            case JsonObject members:
                writer.WriteStartObject();
                foreach (KeyValuePair<string, object?> member in members.Where(member => member.Value is not null))
                {
                    writer.WritePropertyName(member.Key);
                    Write(writer, member.Value);
                }

                writer.WriteEndObject();
                break;
            case IEnumerable<object?> items:
                writer.WriteStartArray();
                foreach (object? item in items) Write(writer, item);
                writer.WriteEndArray();
                break;
            default:
                writer.WriteValue(value);
                break;
        }
    }
}
