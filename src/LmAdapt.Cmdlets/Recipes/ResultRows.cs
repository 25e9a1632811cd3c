using LmAdapt.Recipes;

namespace LmAdapt.Cmdlets;

/// <summary>
/// A recipe's rows as objects with its columns. A view cannot know a recipe's columns, so each row carries its line on screen,
/// its table's heading and its run folder in a member set, which exports leave out.
/// </summary>
internal static class ResultRows
{
    public const string TypeName = "LmAdapt.Recipes.RecipeResult";

    private const string Run = "LmRun";
    private const string Directory = "Directory";

    public static IEnumerable<PSObject> Of(RecipeResults results, RunFolder folder)
    {
        ScreenTable[] screens = [.. results.Tables.Select(table => new ScreenTable(table))];
        IEnumerable<(string Heading, string Line)> shown = screens.SelectMany(screen => screen.Lines.Select(line => (screen.Heading, line)));
        return results.Rows().Zip(shown, (cells, screen) =>
        {
            var row = new PSObject();
            row.TypeNames.Insert(0, TypeName);
            foreach ((string name, object? value) in cells) row.Properties.Add(new PSNoteProperty(name, value));
            PSNoteProperty[] hidden = [new(Directory, folder.Path), new("Heading", screen.Heading), new("Summary", screen.Line)];
            row.Members.Add(new PSMemberSet(Run, hidden));
            return row;
        });
    }

    public static string? FolderOf(object item) => ((item as PSObject)?.Members[Run] as PSMemberSet)?.Properties[Directory]?.Value as string;

    /// <summary>A row's values as they are now.</summary>
    public static Map CellsOf(PSObject row) => Map.Of(row.Properties.OfType<PSNoteProperty>(), cell => cell.Name, cell => CellOf(cell.Value));

    private static object? CellOf(object? value)
    {
        object? plain = value is PSObject wrapped ? wrapped.BaseObject : value;
        return plain is null or IConvertible ? Members.FromObject(plain) : plain.ToString();
    }
}
