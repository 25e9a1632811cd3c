using System.Globalization;

namespace LmAdapt.Runtime;

/// <summary>A fault in the input or the surroundings that the user can mend. The message names the cause and the cure.</summary>
public sealed class LmAdaptException : Exception
{
    internal LmAdaptException(string id, string message, string? path = null, long line = 0, Exception? inner = null)
        : base(Locate(message, path, line), inner) => (Id, Path, Line) = (id, path, line);

    /// <summary>A stable name for the kind of fault, such as <c>FileNotFound</c>.</summary>
    public string Id { get; }

    /// <summary>The file at fault, if there is one.</summary>
    public string? Path { get; }

    /// <summary>The line at fault, counted from 1, or 0.</summary>
    public long Line { get; }

    internal static string Locate(string message, string? path, long line) =>
        path is null ? message
        : line > 0 ? string.Format(CultureInfo.InvariantCulture, "{0}, line {1}: {2}", path, line, message)
        : $"{path}: {message}";
}
