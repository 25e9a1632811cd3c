using System.Globalization;

namespace LmAdapt.Text;

/// <summary>JSON as plain values: <see cref="JsonObject"/>, a list of objects, string, double, bool and null.</summary>
internal interface IJson
{
    /// <summary>Parses text that holds one value and starts at line <paramref name="firstLine"/> of a file.</summary>
    object? Parse(string text, string path, long firstLine);

    /// <summary>Parses values that follow each other, as in JSON Lines. They are read as they are asked for.</summary>
    IEnumerable<object?> ParseAll(TextReader text, string path);

    /// <summary>The value on one line. Members that are null are left out.</summary>
    string Format(object value);

    /// <summary>The value with two spaces a level and LF line ends. Members that are null are written.</summary>
    /// <remarks>Both writers also take whole numbers, any sequence of values or of named values, and <see cref="JsonLiteral"/>.</remarks>
    string FormatIndented(object? value);
}

/// <summary>The one JSON reader and writer. Its library is loaded on first use.</summary>
internal static class JsonText
{
    private static readonly Lazy<IJson> Library = new(() => LibraryBridge.Create<IJson>("Json"));

    public static IJson Json => Library.Value;
}

/// <summary>Text that is written as it stands, such as a number with chosen digits.</summary>
internal sealed record JsonLiteral(string Text);

/// <summary>The members of a JSON object, and the line where it starts.</summary>
internal sealed class JsonObject(long line = 0, IEqualityComparer<string>? names = null) : Dictionary<string, object?>(names)
{
    public long Line { get; } = line;

    /// <summary>The first of the named members that is a <typeparamref name="T"/>.</summary>
    public T? First<T>(params string[] names)
    {
        foreach (string name in names)
        {
            if (TryGetValue(name, out object? value) && value is T typed) return typed;
        }

        return default;
    }

    /// <summary>The first of the named members that is a finite number, bare or in quotes.</summary>
    public double? Number(params string[] names)
    {
        foreach (string name in names)
        {
            if (TryGetValue(name, out object? value) && AsNumber(value) is { } number) return number;
        }

        return null;
    }

    /// <summary>The first of the named members that is a string or a number, as text.</summary>
    public string? Label(params string[] names)
    {
        foreach (string name in names)
        {
            object? value = First<object>(name);
            if (value is string { Length: > 0 } text) return text;
            if (value is double number) return number.ToString(CultureInfo.InvariantCulture);
        }

        return null;
    }

    /// <summary>The objects in the first of the named members that is a list.</summary>
    public IEnumerable<JsonObject> Objects(params string[] names) => First<List<object?>>(names)?.OfType<JsonObject>() ?? [];

    public static double? AsNumber(object? value)
    {
        if (value is string text && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double quoted)) value = quoted;
        return value is double number && double.IsFinite(number) ? number : null;
    }
}
