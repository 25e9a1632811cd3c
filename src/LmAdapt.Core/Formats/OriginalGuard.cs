using System.Runtime.InteropServices;

namespace LmAdapt.Formats;

/// <summary>Keeps a model that is written like an original from landing on that original.</summary>
internal static class OriginalGuard
{
    private const int DeepestLinks = 40;

    public static void RequireApart(string target, string original)
    {
        StringComparison comparison = RuntimeInformation.IsOSPlatform(OSPlatform.Linux) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (!AsFolder(RealPath(target, 0)).StartsWith(AsFolder(RealPath(original, 0)), comparison)) return;
        throw new LmAdaptException("WouldAlterOriginal", $"This would alter the original, {original}. Write to another place.", target);
    }

    private static string AsFolder(string path) => path.TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar;

    // The full path, with every symbolic link on the way followed.
    private static string RealPath(string path, int depth)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder || depth > DeepestLinks) return full;
        string parent = RealPath(folder, depth);
        string entry = Path.Combine(parent, Path.GetFileName(full));
#if NET
        if (new FileInfo(entry).LinkTarget is { } link) return RealPath(Path.Combine(parent, link), depth + 1);
#endif
        return entry;
    }
}
