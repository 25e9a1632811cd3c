namespace LmAdapt.Recipes;

internal interface IYamlReader
{
    YamlNode Read(string text, string file);
}

internal sealed record YamlEntry(string Name, YamlNode Key, YamlNode Value);

/// <summary>A scalar, a list or a mapping, with the place where it was written.</summary>
internal sealed class YamlNode(string file, long line)
{
    private int depth = -1;

    public string File { get; } = file;

    public long Line { get; } = line;

    public string? Text { get; init; }

    /// <summary>Whether the scalar has no quotes, and so may be a number, a Boolean or null.</summary>
    public bool IsPlain { get; init; }

    public IReadOnlyList<YamlNode>? Items { get; init; }

    public IReadOnlyList<YamlEntry>? Entries { get; init; }

    public int Depth => depth >= 0 ? depth
        : depth = (Items ?? Entries?.Select(entry => entry.Value) ?? []).Select(child => child.Depth + 1).DefaultIfEmpty().Max();

    public YamlNode? this[string key] => Entries?.FirstOrDefault(entry => Values.SameName(entry.Name, key))?.Value;

    public string AsText(string what) => Text ?? throw Fault("WrongType", $"{what} must be one value, not a list or a mapping.");

    public IReadOnlyList<YamlNode> AsList(string what) => Items ?? throw Fault("WrongType", $"{what} must be a list.");

    public IReadOnlyList<YamlEntry> AsMapping(string what) =>
        Entries ?? (IsPlain && Text == "" ? [] : throw Fault("WrongType", $"{what} must be a mapping of names to values."));

    public YamlNode Require(string key) => this[key] ?? throw Fault("InvalidRecipe", $"'{key}' is missing here. Add it.");

    public void AllowOnly(string what, IReadOnlyCollection<string> keys)
    {
        if (AsMapping(what).FirstOrDefault(entry => !keys.Contains(entry.Name, StringComparer.OrdinalIgnoreCase)) is { } stray)
        {
            throw stray.Key.Fault("UnknownKey", $"{what} takes no key '{stray.Name}'.{Spelling.Hint(stray.Name, keys)}");
        }
    }

    public RecipeFault Fault(string id, string message) => new(id, message) { Place = this };
}
