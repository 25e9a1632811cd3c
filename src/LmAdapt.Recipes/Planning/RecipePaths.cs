using System.Text.RegularExpressions;

namespace LmAdapt.Recipes;

/// <summary>Where a recipe's paths point. Inputs are relative to the recipe, and outputs stay in the run folder.</summary>
internal static class RecipePaths
{
    private static readonly char[] Wildcards = ['*', '?'];

    /// <summary>The full paths that a path or a pattern in its last part names: at least one, in ordinal order.</summary>
    /// <param name="ownPaths">What the caller named. A recipe may use their network shares, and its own, without permission.</param>
    public static IReadOnlyList<string> Existing(object? value, string recipeFolder, Permission allowed, IEnumerable<string>? ownPaths = null)
    {
        string text = Checked(value);
        if (Machine.IsWindows && value is not Given && IsOnOtherShare(text, ownPaths ?? [], recipeFolder)) Require(Permission.Web, allowed, text);
        string[] folders = value is Given given ? [given.Folder, recipeFolder] : [recipeFolder];
        return folders.Select(folder => Match(Path.Combine(folder, text))).FirstOrDefault(found => found.Length > 0)
            ?? throw new RecipeFault("FileNotFound", $"'{Path.Combine(folders[0], text)}' does not exist.{Hint(Path.Combine(folders[0], text))}");
    }

    /// <summary>The path of an output: relative to the run folder's outputs, unless the caller named a place.</summary>
    public static string Output(object? value)
    {
        string text = Checked(value);
        string[] parts = text.Split('/', '\\');
        bool plain = !parts.Contains("..") && parts[parts.Length - 1] is not ("" or ".");
        if (plain && value is Given given && (Path.IsPathRooted(text) || parts[0] == ".")) return Path.GetFullPath(Path.Combine(given.Folder, text));
        return plain && !Path.IsPathRooted(text) && !text.Contains(":", StringComparison.Ordinal)
            ? Path.Combine([.. parts.Where(part => part is not ("" or "."))])
            : throw new RecipeFault("UnsafePath",
            $"A recipe writes only inside its run folder, and '{text}' is not a file there. Give a relative path without '..'.");
    }

    public static void Require(Permission needed, Permission allowed, string what)
    {
        Permission missing = needed & ~allowed;
        if (missing == Permission.None) return;
        (string does, string option) = missing.HasFlag(Permission.Program) ? ("starts another program", "-AllowProgram") : ("reaches the network", "-AllowWeb");
        throw new RecipeFault("PermissionNeeded", $"{what} {does}. If you trust the recipe, add {option}.");
    }

    /// <summary>Whether a path names a network share that is neither the recipe's nor one that the caller named.</summary>
    public static bool IsOnOtherShare(string path, IEnumerable<string> ownPaths, string recipeFolder) =>
        ShareOf(path) is { } share && !ownPaths.Append(recipeFolder).Select(ShareOf).Contains(share, StringComparer.OrdinalIgnoreCase);

    // The server and share of a UNC path. In the long form, \\?\UNC\server\share, they come two parts later.
    private static string? ShareOf(string path)
    {
        string[] parts = path.Split('/', '\\');
        if (parts is not ["", "", ..]) return null;
        bool isLongForm = parts is [_, _, "?" or ".", ..];
        return isLongForm && parts.Contains("..") ? path : string.Join("/", parts.Take(isLongForm ? 6 : 4));
    }

    private static string Checked(object? value) => Values.Text(value) is { Length: > 0 } text && text.IndexOfAny(Path.GetInvalidPathChars()) < 0
        ? text : throw new RecipeFault("WrongType", "This is not a path: it is empty, or holds a character that paths cannot.");

    private static string[] Match(string path)
    {
        if (File.Exists(path) || Directory.Exists(path)) return [Path.GetFullPath(path)];
        string pattern = path.Substring(path.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1);
        return pattern.IndexOfAny(Wildcards) < 0 ? [] : [.. Entries(path, pattern).Select(Path.GetFullPath).OrderBy(entry => entry, StringComparer.Ordinal)];
    }

    private static string[] Entries(string path, string pattern)
    {
        try
        {
            // .NET Framework also matches short names, so that *.txt would find a.txt_bak.
            var whole = new Regex("^" + Regex.Escape(pattern).Replace(@"\*", ".*").Replace(@"\?", ".") + "$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
            string[] entries = Directory.GetFileSystemEntries(Path.GetDirectoryName(path) ?? path, pattern);
            return [.. entries.Where(entry => Path.GetFileName(entry)[0] != '.' && (pattern == "*.*" || whole.IsMatch(Path.GetFileName(entry))))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }

    // The hint is about the first part of the path that is not there.
    private static string Hint(string path)
    {
        while (Path.GetDirectoryName(path) is { Length: > 0 } parent && !Directory.Exists(parent)) path = parent;
        return Spelling.Nearest(Path.GetFileName(path), Entries(path, "*").Select(entry => Path.GetFileName(entry))) is { } nearest
            ? $" Did you mean '{nearest}'?" : " Check the path.";
    }
}
