namespace LmAdapt.Recipes;

/// <summary>A mistake that a recipe's check found.</summary>
public sealed class RecipeProblem
{
    internal RecipeProblem(string id, string message, string? path, long line)
    {
        Id = id;
        Message = message;
        Path = path;
        Line = line;
    }

    public string Id { get; }

    public long Line { get; }

    public string Message { get; }

    public string? Path { get; }

    public override string ToString() => LmAdaptException.Locate(Message, Path, Line);

    internal LmAdaptException ToException() => new(Id, Message, Path, Line);
}
