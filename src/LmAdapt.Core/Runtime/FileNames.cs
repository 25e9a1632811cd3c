using System.Text.RegularExpressions;

namespace LmAdapt.Runtime;

/// <summary>Names that Windows refuses, or silently takes for something else.</summary>
internal static class FileNames
{
    private static readonly char[] Forbidden = ['<', '>', ':', '"', '|', '?', '*'];

    /// <summary>On Windows, refuses a path to write to whose last part would not name the file that the user means.</summary>
    public static void RequireWritable(string path)
    {
        if (!Machine.IsWindows) return;
        string name = path.Substring(path.LastIndexOfAny(['\\', '/']) + 1);
        bool startsWithDrive = name.Length == path.Length && Regex.IsMatch(name, "^[A-Za-z]:");
        if (WindowsFault(startsWithDrive ? name.Substring(2) : name) is not { } fault) return;
        throw new LmAdaptException("InvalidFileName", $"On Windows {fault}. Choose another name.", path);
    }

    /// <summary>Why Windows cannot have a file of this name, or null.</summary>
    public static string? WindowsFault(string name)
    {
        if (name is "" or "." or "..") return null;
        if (name.IndexOfAny(Forbidden) >= 0 || name.Any(letter => letter < ' ')) return "a name cannot hold < > : \" | ? * or a control character";
        if (name[name.Length - 1] is '.' or ' ') return "a name cannot end in a dot or a space";
        bool isDevice = Regex.IsMatch(name, @"^(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\.|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        return isDevice ? "this name stands for a device" : null;
    }
}
