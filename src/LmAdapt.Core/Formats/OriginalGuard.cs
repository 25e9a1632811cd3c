namespace LmAdapt.Formats;

/// <summary>Keeps a model that is written like an original from landing on that original.</summary>
internal static class OriginalGuard
{
    public static void RequireApart(string target, string original)
    {
        StringComparison comparison = Machine.IsLinux ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        try
        {
            string guarded = AsFolder(FileSystem.RealPath(original));
            if (!AsFolder(FileSystem.RealPath(target)).StartsWith(guarded, comparison)) return;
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
}
