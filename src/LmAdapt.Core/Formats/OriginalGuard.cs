namespace LmAdapt.Formats;

/// <summary>Keeps a model that is written like an original from landing on that original.</summary>
internal static class OriginalGuard
{
    private const int DeepestLinks = 40;

    public static void RequireApart(string target, string original)
    {
        StringComparison comparison = Machine.IsLinux ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        try
        {
            if (!AsFolder(RealPath(target, 0)).StartsWith(AsFolder(RealPath(original, 0)), comparison)) return;
        }
        catch (IOException error)
        {
            throw new LmAdaptException(
                "WriteFailed", $"The path's links cannot be followed. Write to another place. {error.Message}", target);
        }

        throw new LmAdaptException(
            "WouldAlterOriginal", $"This would alter the original, {original}. Write to another place.", target);
    }

    private static string AsFolder(string path) => path.TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar;

    // The full path, with every symbolic link on the way followed.
    private static string RealPath(string path, int depth)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder || depth > DeepestLinks) return full;
        string entry = Path.Combine(RealPath(folder, depth), Path.GetFileName(full));
        string followed = FileSystem.FollowLinks(entry);
        return followed == entry ? entry : RealPath(followed, depth + 1);
    }
}
