namespace LmAdapt.Recipes;

/// <summary>A mistake in a recipe. Code that works on values throws it without a place; the nearest caller that knows the line adds one.</summary>
internal sealed class RecipeFault(string id, string message) : Exception(message)
{
    public string Id { get; } = id;

    public YamlNode? Place { get; set; }

    public static T At<T>(YamlNode place, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (RecipeFault fault) when (fault.Place is null)
        {
            fault.Place = place;
            throw;
        }
    }

    public static void At(YamlNode place, Action work) => At(place, () =>
    {
        work();
        return true;
    });

    public LmAdaptException ToException() => new(Id, Message, Place?.File, Place?.Line ?? 0);
}

/// <summary>What keeps a small file from asking for unbounded work before a step has run.</summary>
internal static class RecipeLimits
{
    public const int Bytes = 1 << 20, Depth = 40, Values = 100_000, TextLength = 1 << 15, Chain = 200, Iterations = 200, DefaultSteps = 20_000;

    public static RecipeFault Exceeded(string message) => new("RecipeTooLarge", message);
}
