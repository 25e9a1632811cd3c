namespace LmAdapt.Cmdlets;

/// <summary>A cmdlet that reads files, folders or wildcards. -Path takes a name that exists literally, so -LiteralPath is its alias.</summary>
public abstract class ReaderCmdlet : LmCmdlet
{
    private protected ReaderCmdlet()
    {
    }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("LiteralPath")]
    [SupportsWildcards]
    public PathInput Path { get; set; } = null!;

    /// <summary>The files and folders of the current <see cref="Path"/>.</summary>
    private protected IReadOnlyList<string> Paths() => [.. Path.Items.SelectMany(item => ResolvePaths(item))];

    /// <summary>The same, with each folder replaced by its files.</summary>
    private protected IReadOnlyList<string> Files() => [.. Paths().SelectMany(InputPath.Files)];
}

/// <summary>Files, folders or wildcards to read.</summary>
public sealed class PathInput(object? value) : Input(value)
{
    public PathInput()
        : this(null)
    {
    }
}
