namespace LmAdapt.Cmdlets;

public abstract partial class LmCmdlet
{
    /// <summary>The one file or folder that a parameter names, or null if it was not given.</summary>
    private protected string? OnePath(PathInput? input, string parameter)
    {
        if (input is null) return null;
        return input.Items.SelectMany(item => ResolvePaths(item)).ToArray() is [string path]
            ? path
            : throw new LmAdaptException("WrongInputType", $"-{parameter} takes one path, but '{input}' is not exactly one.");
    }
}
