namespace LmAdapt.Runtime;

/// <summary>Finds and opens users' files, with errors that name the cause.</summary>
internal static class InputPath
{
    /// <summary>The file itself, or a folder's files at any depth in ordinal order, without hidden ones.</summary>
    public static IReadOnlyList<string> Files(string path)
    {
        if (File.Exists(path)) return [path];
        if (!Directory.Exists(path)) throw NotFound(path);
        string[] files = FolderWalk.Files(path);
        return files.Length > 0 ? files : throw new LmAdaptException("EmptyFolder", "The folder holds no file. Check the path.", path);
    }

    public static FileStream OpenRead(string path)
    {
        if (Directory.Exists(path)) throw new LmAdaptException("ReadFailed", "This is a folder. Give the path of a file.", path);
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw NotFound(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw CannotRead(path, error);
        }
    }

    public static LmAdaptException CannotRead(string path, Exception error)
    {
        string cause = FileSystem.IsInUse(error)
            ? "Another program has the file open and lets no other read it. Close it there, or give a copy."
            : $"The file cannot be read. {error.Message}";
        return new("ReadFailed", cause, path, inner: error);
    }

    public static LmAdaptException NotFound(string path) => new("FileNotFound", "The file or folder does not exist. Check the path.", path);
}
