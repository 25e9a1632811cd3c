using System.Collections;
using LmAdapt.Recipes;

namespace LmAdapt.Cmdlets;

/// <summary>A cmdlet that plans a recipe.</summary>
public abstract class RecipeCmdlet : LmCmdlet
{
    private protected const string RecipeSet = "Recipe";

    private protected RecipeCmdlet()
    {
    }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = RecipeSet)]
    [Alias("LiteralPath")]
    [ArgumentCompleter(typeof(ShippedRecipes))]
    public PathInput Path { get; set; } = null!;

    [Parameter(Position = 1, ParameterSetName = RecipeSet)]
    public IDictionary? Parameter { get; set; }

    [Parameter(ParameterSetName = RecipeSet)]
    public SwitchParameter AllowProgram { get; set; }

    [Parameter(ParameterSetName = RecipeSet)]
    public SwitchParameter AllowWeb { get; set; }

    [Parameter(ParameterSetName = RecipeSet)]
    [ValidateRange(1, 10_000_000)]
    public int MaxStep { get; set; } = RecipeLimits.DefaultSteps;

    private protected IReadOnlyList<RecipeRequest> Requests()
    {
        var overrides = (Map?)Plain(Parameter, 0) ?? [];
        Permission allowed = (AllowProgram ? Permission.Program : Permission.None) | (AllowWeb ? Permission.Web : Permission.None);
        string folder = SessionState.Path.CurrentFileSystemLocation.ProviderPath;
        return [.. Path.Items.SelectMany(Locate).Select(path => new RecipeRequest(path, overrides, folder) { Allowed = allowed, MaxSteps = MaxStep })];
    }

    private protected Plan MakePlan(RecipeRequest request) => Run(job => Planner.Make(request, CmdletCatalog.Commands, job));

    private static object? Plain(object? value, int depth) => value switch
    {
        _ when depth > RecipeLimits.Depth => throw new LmAdaptException("RecipeTooLarge", "A parameter's value is nested too deeply. Flatten it."),
        PSObject { BaseObject: not PSCustomObject } wrapped => Plain(wrapped.BaseObject, depth),
        SwitchParameter flag => flag.IsPresent,
        IDictionary table => Map.Of(table.Keys.Cast<object>().OrderBy(key => key.ToString(), StringComparer.Ordinal), key =>
            key.ToString()!, key => Plain(table[key], depth + 1)),
        IList list => list.Cast<object?>().Select(item => Plain(item, depth + 1)).ToList(),
        _ => Members.FromObject(value),
    };

    // A file of that name comes before a shipped recipe.
    private IEnumerable<string> Locate(object item)
    {
        if (item is not string name || File.Exists(ResolveNewPath(name))) return ResolvePaths(item);
        if (ShippedRecipes.Find(name) is { } shipped) return [shipped];
        return name.IndexOfAny(['/', '\\', '.', '*']) >= 0 ? ResolvePaths(item)
            : throw new LmAdaptException("FileNotFound", $"There is no such file or shipped recipe.{Spelling.Hint(name, ShippedRecipes.Names)}", name);
    }
}
