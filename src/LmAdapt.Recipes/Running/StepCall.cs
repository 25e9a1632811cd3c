namespace LmAdapt.Recipes;

/// <summary>A step's arguments once all are known: their key, the files that they name, and the values for the cmdlet.</summary>
internal sealed class StepCall
{
    // Half of a SHA-256 keeps paths short on Windows, and is still far beyond chance.
    private const int KeyLength = 32;

    private readonly List<(string Name, List<object?> Items)> arguments = [];

    public StepCall(StepCommand command, Map values, Plan plan, Func<string, string> identify)
    {
        // Keys stay as the first release made them, so that a later one can resume its runs.
        var key = new Map { ["module"] = Receipt.FirstVersion, ["cmdlet"] = command.Name };
        foreach ((string name, object? value) in values.Where(entry => entry.Value is not null).OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            ParameterRole role = command.Find(name)!.Role;
            List<object?> items = [.. Values.Flatten(value).SelectMany(item => Resolve(name, role, item, plan))];
            arguments.Add((name, items));
            if (role == ParameterRole.Resource) continue;
            key["-" + name] = items.ConvertAll(object? (item) => item switch
            {
                Produced produced => new Map { ["output"] = produced.Identity },
                InputName input => new Map { ["input"] = identify(input.Path) },
                OutputName output => output.Stored,
                _ => Values.Text(item),
            });
        }

        Key = FileHash.OfText(Json.Of(key)).Substring(0, KeyLength);
    }

    public string Key { get; }

    public List<string> Read { get; } = [];

    /// <summary>For each file or folder to write, its path in the step's folder and the path that the recipe gave.</summary>
    public List<(string Stored, string Target)> Written { get; } = [];

    /// <summary>The cmdlet's arguments, each a list, with stored objects opened and outputs sent to <paramref name="work"/>.</summary>
    public Map Open(string work) => Map.Of(arguments, argument => argument.Name, argument => argument.Items.SelectMany(item => item switch
    {
        InputName input => [input.Path],
        OutputName output => [Prepared(Path.Combine(work, output.Stored))],
        _ => Values.Flatten(Values.Open(item)),
    }).ToList());

    private static string Prepared(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    private IEnumerable<object?> Resolve(string name, ParameterRole role, object? item, Plan plan)
    {
        if (role == ParameterRole.Output)
        {
            string target = RecipePaths.Output(item);
            Written.Add(($"{Receipt.WrittenFolder}/{name}/{Path.GetFileName(target)}", target));
            return [new OutputName(Written[Written.Count - 1].Stored)];
        }

        if (item is Produced || !plan.NamesInput(role, item)) return [item];
        IReadOnlyList<string> paths = plan.Find(item);
        Read.AddRange(paths);
        return paths.Select(path => new InputName(path));
    }

    private sealed record InputName(string Path);

    private sealed record OutputName(string Stored);
}
