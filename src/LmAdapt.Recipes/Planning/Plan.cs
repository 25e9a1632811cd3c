using LmAdapt.Text;

namespace LmAdapt.Recipes;

/// <summary>What a caller asks for. The same request gives the same plan in any process.</summary>
internal sealed record RecipeRequest(string Path, Map Overrides, string CallerFolder)
{
    public Permission Allowed { get; init; }

    public int MaxSteps { get; init; } = RecipeLimits.DefaultSteps;

    /// <summary>All the caller's text that may be a path.</summary>
    public IEnumerable<string> OwnPaths => Values.Walk(Overrides).OfType<string>().Append(CallerFolder);
}

/// <summary>A recipe with its loops unrolled. It belongs to one run, since its steps come to hold their outputs.</summary>
internal sealed class Plan(Recipe recipe, RecipeRequest request)
{
    public Recipe Recipe { get; } = recipe;

    public RecipeRequest Request { get; } = request;

    public Map Parameters { get; } = [];

    /// <summary>Each step comes after its inputs.</summary>
    public List<Step> Steps { get; } = [];

    public List<PlannedRow> Rows { get; } = [];

    public List<TableLayout> Tables { get; } = [];

    public List<RecipeProblem> Problems { get; } = [];

    /// <summary>Whether an argument's item stands for files to read.</summary>
    public bool NamesInput(ParameterRole role, object? item)
    {
        if (role != ParameterRole.WordsOrInput) return role == ParameterRole.Input;
        if (Values.Open(item) is not string text) return false;
        if (TermFile.LooksLikePath(text)) return true;
        try
        {
            return text.IndexOfAny(['*', '?']) < 0 && text.Any(char.IsLetterOrDigit) && Find(item).Count > 0;
        }
        catch (RecipeFault fault) when (fault.Id != "PermissionNeeded")
        {
            return false;
        }
    }

    public IReadOnlyList<string> Find(object? path) => RecipePaths.Existing(path, Recipe.Folder, Request.Allowed, Request.OwnPaths);
}

/// <summary>One call of a cmdlet.</summary>
internal sealed class Step
{
    public Step(int index, string label, StepCommand command, Map arguments, Scope scope, YamlNode place)
    {
        (Index, Label, Command, Arguments, Gate, Variables, Place) = (index, label, command, arguments, scope.Gate, scope.Variables, place);
        Inputs = [.. Deferred.InputsOf(new List<object?> { arguments, Gate }).OrderBy(input => input.Index)];
        Stage = Inputs.Select(input => input.Stage).DefaultIfEmpty().Max() + 1;
    }

    public int Index { get; }

    public string Label { get; }

    public StepCommand Command { get; }

    public Map Arguments { get; }

    public object Gate { get; }

    public Map Variables { get; }

    public YamlNode Place { get; }

    /// <summary>The table that takes the step's records in a recipe that reports nothing itself.</summary>
    public string TableName => Place["id"]?.Text ?? Command.Name;

    public IReadOnlyList<Step> Inputs { get; }

    /// <summary>One more than the latest stage of its inputs. The steps of a stage are independent.</summary>
    public int Stage { get; }

    /// <summary>Null until the step has been run, found in the run folder, or left out.</summary>
    public object? Output { get; set; }

    public Receipt? Receipt { get; set; }

    private string State
    {
        get
        {
            if (Receipt is not null) return "Cached";
            if (Output is not null) return "LeftOut";
            return Gate is Deferred ? "Conditional" : "Pending";
        }
    }

    public RecipeStep Describe() => new(Stage, Label, Command.Name, State, string.Join(", ", Inputs.Select(input => input.Label)), Place.Line);
}

/// <summary><paramref name="Cells"/> is one row; with <paramref name="Records"/>, the start of one row for each record.</summary>
internal sealed record PlannedRow(string Table, Map Cells, object? Records, object Gate, YamlNode Place);
