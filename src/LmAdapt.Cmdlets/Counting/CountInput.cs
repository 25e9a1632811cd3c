using LmAdapt.Counting;
using LmAdapt.Formats;

namespace LmAdapt.Cmdlets;

/// <summary>N-gram counts, or paths of count files or folders.</summary>
public sealed class CountInput(object? value) : Input(value)
{
    public CountInput()
        : this(null)
    {
    }
}

public abstract partial class LmCmdlet
{
    /// <summary>The sum of everything in the argument.</summary>
    private protected NGramCounts Open(CountInput input)
    {
        List<NGramCounts> parts = [.. input.Items.OfType<NGramCounts>()];
        string[] paths = [.. input.Items.Where(item => item is not NGramCounts).SelectMany(item => ResolvePaths(item, "n-gram counts or a path"))];
        if (paths.Length > 0 || parts.Count == 0) parts.Add(Run(job => CountFile.Read(paths, null, job)));
        return Run(job => NGramCounts.Merge(parts, job));
    }
}
