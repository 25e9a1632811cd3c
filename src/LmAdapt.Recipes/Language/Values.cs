using System.Globalization;

namespace LmAdapt.Recipes;

/// <summary>
/// A recipe's value is null, a string, a long, a double, a Boolean, a list, a <see cref="Map"/>, a <see cref="Given"/> text, something
/// <see cref="Produced"/> by a step, or <see cref="Absent"/>. While planning it may also be <see cref="Deferred"/>, or hold such values.
/// </summary>
internal static class Values
{
    /// <summary>What a step that was left out gives. Whatever needs it is left out in turn.</summary>
    public static readonly object Absent = new();

    public static bool SameName(string a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    public static bool IsScalar(object? value) => value is null or string or long or double or bool;

    public static bool IsTrue(object? value) => Open(value) switch
    {
        null or false or 0L or "" or List<object?> { Count: 0 } => false,
        string text => !SameName(text, "false"),
        var other => other != Absent,
    };

    /// <summary>The value of a scalar that was written without quotes. Digits after a leading zero are a name, and stay text.</summary>
    public static object? Parse(string text) => text switch
    {
        "" or "~" or "null" => null,
        "true" or "True" => true,
        "false" or "False" => false,
        ['0', >= '0' and <= '9', ..] => text,
        _ when long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole) => whole,
        _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number) => number,
        _ => text,
    };

    /// <summary>The content of a step's output, or the text that the caller gave.</summary>
    public static object? Open(object? value) => value switch
    {
        Produced produced => produced.Content,
        Given given => given.Text,
        _ => value,
    };

    public static string Text(object? value) => Open(value) switch
    {
        null => "",
        string text => text,
        bool flag => flag ? "true" : "false",
        long whole => whole.ToString(CultureInfo.InvariantCulture),
        double number => NumberText.RoundTrip(number),
        Map map when map.Has("name") => Text(map["name"]),
        var other => throw new RecipeFault("WrongType", $"This needs text or a number, not {Describe(other)}. Name one of its properties."),
    };

    public static double Number(object? value) => Open(value) switch
    {
        long whole => whole,
        double number => number,
        string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => number,
        var other => throw new RecipeFault("WrongType", $"This needs a number, not {Describe(other)}."),
    };

    public static string Describe(object? value) => value switch
    {
        null => "nothing",
        string or Given => $"the text '{Text(value)}'",
        long or double or bool => Text(value),
        List<object?> => "a list",
        Map => "a mapping",
        Scope or Loop => "a block of steps",
        Produced or Deferred => "a step's output",
        _ => $"a {value.GetType().Name}",
    };

    /// <summary>The items of a list without those that a loop left out; anything else is a list of one.</summary>
    public static List<object?> Items(object? value) => value switch
    {
        Gathered gathered => [.. gathered.Where(item => item != Absent)],
        List<object?> list => list,
        _ => [value],
    };

    /// <summary>Everything in nested lists, in order.</summary>
    public static List<object?> Flatten(object? value) => value is List<object?> ? [.. Items(value).SelectMany(Flatten)] : [value];

    public static bool IsAbsent(object? value) => value switch
    {
        Gathered gathered => gathered.All(IsAbsent),
        List<object?> list => list.Any(IsAbsent),
        _ => value == Absent,
    };

    /// <summary>The value itself, if it is within the limits.</summary>
    public static object? Bounded(object? value)
    {
        _ = Walk(value).Count();
        return value;
    }

    /// <summary>The value and all that it holds. Values that share parts can be far larger than their text, so this stops at a limit.</summary>
    public static IEnumerable<object?> Walk(object? value)
    {
        var pending = new Stack<(object? Value, int Depth)>([(value, 0)]);
        for (int count = 0; pending.Count > 0; count++)
        {
            (object? next, int depth) = pending.Pop();
            if (count > RecipeLimits.Values || depth > RecipeLimits.Depth)
            {
                throw RecipeLimits.Exceeded("This value is too large or too deeply nested. Split it.");
            }

            yield return next;
            foreach (object? part in next as List<object?> ?? (next as Map)?.Select(entry => entry.Value) ?? []) pending.Push((part, depth + 1));
        }
    }
}

/// <summary>Named values in their order. Names ignore case, as PowerShell's do.</summary>
internal sealed class Map : List<KeyValuePair<string, object?>>
{
    public IEnumerable<string> Names => this.Select(entry => entry.Key);

    public object? this[string name]
    {
        get => Find(entry => Values.SameName(entry.Key, name)).Value;
        set
        {
            int at = FindIndex(entry => Values.SameName(entry.Key, name));
            if (at < 0) Add(new(name, value));
            else this[at] = new(this[at].Key, value);
        }
    }

    public static Map Of<T>(IEnumerable<T> items, Func<T, string> name, Func<T, object?> value) =>
        [.. items.Select(item => new KeyValuePair<string, object?>(name(item), value(item)))];

    public static Map Join(params Map[] parts) => [.. parts.SelectMany(part => part)];

    public bool Has(string name) => Exists(entry => Values.SameName(entry.Key, name));

    public Map With(Func<object?, object?> change) => Of(this, entry => entry.Key, entry => change(entry.Value));
}

/// <summary>One value from each turn of a loop. A turn that was left out keeps its place, so that such lists line up.</summary>
internal sealed class Gathered(IEnumerable<object?> items) : List<object?>(items);

/// <summary>Text from the caller. As a path it is relative to the caller's folder, not the recipe's.</summary>
internal sealed record Given(string Text, string Folder);

/// <summary>A step's output or a part of one, which is read only when its content is needed.</summary>
internal sealed class Produced(string identity, Func<object?> read)
{
    /// <summary>Equal identities mean equal content.</summary>
    public string Identity { get; } = identity;

    public object? Content => read();

    /// <summary>How long the step took when it ran.</summary>
    public double Seconds { get; init; }
}
