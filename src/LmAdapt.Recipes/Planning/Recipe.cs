using System.Text;
using LmAdapt.Text;

namespace LmAdapt.Recipes;

/// <summary>A recipe's file, with the parameters and routines of the files that it includes.</summary>
internal sealed class Recipe
{
    private const int MostFiles = 20;

    private Recipe(string path)
    {
        Path = path;
        Root = Include(path, ["name", "title", "description", "include", "parameters", "routines", "steps", "tables"]);
    }

    public string Path { get; }

    public string Folder => System.IO.Path.GetDirectoryName(Path)!;

    public YamlNode Root { get; }

    public string Name => Root["name"]?.Text ?? System.IO.Path.GetFileNameWithoutExtension(Path);

    public List<string> Files { get; } = [];

    /// <summary>In the order written. A recipe's own replace those that it includes.</summary>
    public List<YamlEntry> Parameters { get; } = [];

    public Dictionary<string, YamlNode> Routines { get; } = new(StringComparer.OrdinalIgnoreCase);

    public static Recipe Read(string path)
    {
        try
        {
            return new(System.IO.Path.GetFullPath(path));
        }
        catch (RecipeFault fault)
        {
            throw fault.ToException();
        }
    }

    private static YamlNode Parse(string path)
    {
        var text = new StringBuilder();
        foreach (TextLine line in InputFile.ReadLines(path, null, new Job()))
        {
            if (text.Append(line.Text).Append('\n').Length <= RecipeLimits.Bytes) continue;
            throw new LmAdaptException("RecipeTooLarge", "The file is over 1 MB, too large for a recipe. Check the path.", path);
        }

        return LibraryBridge.Create<IYamlReader>("YamlReader").Read(text.ToString(), path);
    }

    private YamlNode Include(string path, string[] keys)
    {
        Files.Add(path);
        YamlNode root = Parse(path);
        root.AllowOnly("A recipe", keys);
        foreach (YamlNode name in root["include"] is { } include ? include.Items ?? [include] : [])
        {
            string other = RecipeFault.At(name, () =>
                RecipePaths.Existing(name.AsText("An included file"), System.IO.Path.GetDirectoryName(path)!, Permission.None)[0]);
            if (Files.Count >= MostFiles) throw name.Fault("RecipeTooLarge", $"More than {MostFiles} files are included. Join some.");
            if (!Files.Contains(other)) Include(other, ["description", "include", "parameters", "routines"]);
        }

        foreach (YamlEntry routine in root["routines"]?.AsMapping("'routines'") ?? []) Routines[routine.Name] = routine.Value;
        IReadOnlyList<YamlEntry> own = root["parameters"]?.AsMapping("'parameters'") ?? [];
        var replaced = new HashSet<string>(own.Select(parameter => parameter.Name), StringComparer.OrdinalIgnoreCase);
        Parameters.RemoveAll(earlier => replaced.Contains(earlier.Name));
        Parameters.AddRange(own);
        return root;
    }
}
