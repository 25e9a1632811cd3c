namespace LmAdapt.Recipes;

/// <summary>What a recipe may do only if its caller says so. Each name is also the end of the switch that allows it.</summary>
[Flags]
internal enum Permission
{
    None = 0,
    Program = 1,
    Web = 2,
}

internal enum ParameterRole
{
    /// <summary>A value that is part of the result.</summary>
    Value,

    /// <summary>Text here names files to read.</summary>
    Input,

    /// <summary>Text here is a word or a term, unless it names files to read.</summary>
    WordsOrInput,

    /// <summary>Text here names a file or folder to write.</summary>
    Output,

    /// <summary>Threads or memory, which never change a result.</summary>
    Resource,
}

/// <summary>A cmdlet, as far as the planner needs to know it.</summary>
internal sealed record StepCommand(string Name, IReadOnlyList<StepParameter> Parameters, IReadOnlyList<Type> OutputTypes)
{
    public Permission Needs { get; init; }

    public string? DefaultSet { get; init; }

    public StepParameter? Find(string name) => Parameters.FirstOrDefault(parameter => Values.SameName(parameter.Name, name))
        ?? Parameters.FirstOrDefault(parameter => parameter.Aliases.Any(alias => Values.SameName(alias, name)));
}

/// <summary><paramref name="Type"/> is that of one item if the parameter takes a list.</summary>
internal sealed record StepParameter(string Name, Type Type, ParameterRole Role)
{
    /// <summary>The name of the set to which a parameter of every set belongs.</summary>
    public const string AllSets = "__AllParameterSets";

    public bool TakesList { get; init; }

    public Permission Needs { get; init; }

    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>The parameter sets that have it, and whether each requires it.</summary>
    public required IReadOnlyDictionary<string, bool> Sets { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    public (double Least, double Most)? Range { get; init; }

    public object? Default { get; init; }

    /// <summary>Why a scalar cannot be bound, or null if it can.</summary>
    public required Func<object, string?> Refusal { get; init; }

    /// <summary>Whether a step's output of some type might be bound.</summary>
    public required Func<Type, bool> Accepts { get; init; }
}

/// <summary>Runs cmdlets, on any number of threads at once.</summary>
internal interface ICommandHost
{
    /// <summary>What the cmdlet emits. Its warnings and progress go to the job, whose threads it may use.</summary>
    IReadOnlyList<object> Invoke(StepCommand command, Map arguments, Job job);
}
