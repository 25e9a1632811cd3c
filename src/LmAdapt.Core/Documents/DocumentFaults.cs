namespace LmAdapt.Text;

/// <summary>The errors that several kinds of document share.</summary>
internal static class DocumentFaults
{
    /// <summary>Runs a parser of others, which may meet damage with an exception of any type.</summary>
    public static T Guard<T>(string path, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception error) when (error is not (LmAdaptException or OperationCanceledException))
        {
            // Parsers wrap what the streams that they read from throw.
            throw error.GetBaseException() as LmAdaptException ?? Damaged(path, error);
        }
    }

    public static LmAdaptException Damaged(string path, Exception? cause = null) => new(
        "DamagedDocument",
        "The document is damaged or cut short. Copy it again, or save it anew from the program that made it.",
        path,
        inner: cause);

    public static LmAdaptException Locked(string path) => new(
        "PasswordProtected", "The document is locked with a password or copy protection. Open it, and save a copy without that.", path);

    /// <summary>For a file that is not what -Format says.</summary>
    public static LmAdaptException NotOfFormat(DocumentFile file) =>
        new("WrongFileKind", $"The file is not in the format {file.NamedFormat}. Leave -Format out.", file.Path);
}
