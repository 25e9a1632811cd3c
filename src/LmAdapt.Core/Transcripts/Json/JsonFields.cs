using System.Xml;

namespace LmAdapt.Text;

/// <summary>
/// Finds fields whichever client saved a reply: <c>startTime</c>, <c>start_time</c> and <c>StartTime</c> are one name.
/// </summary>
internal static class JsonFields
{
    public static JsonObject NewLoose(long line) => new(line, NameComparer.Instance);

    /// <summary>A copy of a value whose objects match names loosely.</summary>
    public static object? Loosen(object? value)
    {
        if (value is List<object?> items) return items.ConvertAll(Loosen);
        if (value is not JsonObject members) return value;
        JsonObject loose = NewLoose(members.Line);
        foreach (KeyValuePair<string, object?> member in members) loose.TryAdd(member.Key, Loosen(member.Value));
        return loose;
    }

    /// <summary>
    /// The first named member that is a time: seconds, a clock's reading, <c>1.5s</c>, <c>PT1.5S</c>, or seconds and nanos.
    /// </summary>
    public static double? Seconds(this JsonObject record, params string[] names) =>
        names.Select(name => Seconds(record.First<object>(name))).FirstOrDefault(seconds => seconds.HasValue);

    public static double? Seconds(object? value) => value switch
    {
        double number => Times.Rounded(number) is null ? null : number,
        string text when text.StartsWith("PT", StringComparison.Ordinal) => IsoDuration(text),
        string text => Times.Seconds(text.Trim().TrimEnd('s')),
        JsonObject parts => Times.Rounded((parts.Number("seconds") ?? 0) + ((parts.Number("nanos") ?? 0) / 1e9)),
        _ => null,
    };

    public static double? Milliseconds(this JsonObject record, params string[] names) => Times.Rounded(record.Number(names) / 1000);

    /// <summary>
    /// The first named member that is a probability. Some recognisers give a score of another kind under such a name.
    /// </summary>
    public static double? Probability(this JsonObject record, params string[] names)
    {
        const double MostAfterRounding = 1.01;
        double? value = record.Number(names) ?? Times.Number(record.First<string>(names) ?? "");
        return value <= MostAfterRounding ? Times.Confidence(value) : null;
    }

    private static double? IsoDuration(string text)
    {
        try
        {
            return Times.Rounded(XmlConvert.ToTimeSpan(text).TotalSeconds);
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            return null;
        }
    }

    private sealed class NameComparer : IEqualityComparer<string>
    {
        public static NameComparer Instance { get; } = new();

        public bool Equals(string? x, string? y) => StringComparer.OrdinalIgnoreCase.Equals(Joined(x), Joined(y));

        public int GetHashCode(string name) => StringComparer.OrdinalIgnoreCase.GetHashCode(Joined(name));

        private static string Joined(string? name) => name?.Replace("_", "").Replace(" ", "") ?? "";
    }
}
