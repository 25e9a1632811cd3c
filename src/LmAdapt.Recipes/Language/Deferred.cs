namespace LmAdapt.Recipes;

/// <summary>A value that is known only once some steps have run.</summary>
internal sealed class Deferred
{
    private readonly Func<object?> compute;
    private readonly int depth;

    // Choices among many turns feed many steps, and a gate depends on every earlier one, so each is worked out once.
    private volatile Tuple<object?>? known;

    public Deferred(Step step) => (Inputs, Types, compute) = ([step], step.Command.OutputTypes, () => step.Output);

    private Deferred(Deferred[] parts, Func<object?> compute)
    {
        (Inputs, this.compute, depth) = ([.. parts.SelectMany(part => part.Inputs).Distinct()], compute, parts.Max(part => part.depth) + 1);
        if (depth > RecipeLimits.Chain + RecipeLimits.Iterations) throw RecipeLimits.Exceeded("Too many values are built on one another. Shorten the chain.");
    }

    public IReadOnlyList<Step> Inputs { get; }

    /// <summary>The types that the value, or each of its items, may have. Empty if they are not known.</summary>
    public IReadOnlyList<Type> Types { get; private init; } = [];

    /// <summary>Applies a function now if its arguments are known, and otherwise when they are.</summary>
    public static object? Apply(IReadOnlyList<object?> arguments, Func<object?[], object?> function, IReadOnlyList<Type>? types = null)
    {
        Deferred[] parts = [.. arguments.SelectMany(Values.Walk).OfType<Deferred>()];
        return parts.Length == 0 ? function([.. arguments]) : new Deferred(parts, () => function([.. arguments.Select(Force)])) { Types = types ?? [] };
    }

    public static bool IsIn(object? value) => Values.Walk(value).Any(part => part is Deferred);

    public static IEnumerable<Step> InputsOf(object? value) => Values.Walk(value).OfType<Deferred>().SelectMany(part => part.Inputs).Distinct();

    /// <summary>The value with nothing deferred in it. Its inputs must have their outputs.</summary>
    public static object? Force(object? value) => value switch
    {
        Deferred deferred => (deferred.known ??= new(deferred.compute())).Item1,
        Gathered gathered => new Gathered(gathered.Select(Force)),
        List<object?> list => list.ConvertAll(Force),
        Map map => map.With(Force),
        _ => value,
    };
}
