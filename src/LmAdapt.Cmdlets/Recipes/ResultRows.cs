using LmAdapt.Recipes;

namespace LmAdapt.Cmdlets;

/// <summary>A recipe's rows as objects with its columns. Each remembers its run folder and its line on screen in a member set, which exports leave out.</summary>
internal static class ResultRows
{
    public const string TypeName = "LmAdapt.Recipes.RecipeResult";

    private const string Run = "LmRun", Directory = "Directory";

    public static IEnumerable<PSObject> Of(RecipeResults results, RunFolder folder) => results.Rows().Select(cells =>
    {
        var row = new PSObject();
        row.TypeNames.Insert(0, TypeName);
        foreach ((string name, object? value) in cells) row.Properties.Add(new PSNoteProperty(name, value));
        row.Members.Add(new PSMemberSet(Run, [new PSNoteProperty(Directory, folder.Path), new PSNoteProperty("Summary", Summary(cells))]));
        return row;
    });

    public static string? FolderOf(object item) => ((item as PSObject)?.Members[Run] as PSMemberSet)?.Properties[Directory]?.Value as string;

    private static string Summary(Map cells) => string.Join("  ", cells.Skip(1)
        .Where(cell => cell.Value is not null && !cell.Key.StartsWith(ResultTable.Paper, StringComparison.Ordinal))
        .Select(cell => cell.Key.EndsWith(ResultTable.Gain, StringComparison.Ordinal)
        ? $"(gain {Columns.Format(cell.Key, cell.Value)})" : $"{cell.Key}={Columns.Format(cell.Key, cell.Value)}"));
}
