namespace LmAdapt.Text;

/// <summary>JSON as plain values: <see cref="JsonObject"/>, a list of objects, string, double, bool and null.</summary>
internal interface IJson
{
    /// <summary>Parses text that starts at line <paramref name="firstLine"/> of a file.</summary>
    object? Parse(string text, string path, long firstLine);

    /// <summary>The value on one line. Members that are null are left out.</summary>
    string Format(object value);
}

/// <summary>The members of a JSON object, and the line where it starts.</summary>
internal sealed class JsonObject(long line = 0) : Dictionary<string, object?>
{
    public long Line { get; } = line;

    /// <summary>The first of the named members that is a <typeparamref name="T"/>.</summary>
    public T? First<T>(params string[] names) => names.Select(name => TryGetValue(name, out object? value) ? value : null).OfType<T>().FirstOrDefault();

    public double? Number(params string[] names) => names.Select(name => First<object>(name) as double?).FirstOrDefault(number => number.HasValue && double.IsFinite(number.Value));
}
