namespace LmAdapt.Formats;

/// <summary>
/// Writes a model that is a folder. It is built beside its place and then renamed, so it is there whole or not at all.
/// </summary>
internal static class ModelFolder
{
    private const int ChunkLength = 1 << 20, DeepestFolders = 32;

    /// <summary>
    /// An existing folder is replaced only if each of its files has a successor, so that none of the user's is lost.
    /// </summary>
    /// <param name="fill">
    /// Writes the new files into the folder that it is given. The original's other files are then copied there.
    /// </param>
    /// <param name="leaveOut">Says which of those not to copy, by their relative paths with forward slashes.</param>
    public static void Write(ModelTarget target, Job job, Action<string> fill, Func<string, bool>? leaveOut = null)
    {
        string path = FileSystem.FollowLinks(Path.GetFullPath(target.Path).TrimEnd(Path.DirectorySeparatorChar));
        string parent = Path.GetDirectoryName(path) ?? path;
        if (!Directory.Exists(parent))
        {
            throw new LmAdaptException("FolderNotFound", "The folder does not exist. Create it first.", parent);
        }

        if (File.Exists(path))
        {
            throw new LmAdaptException("WriteFailed", "This is a file, but the model is a folder. Choose another name.", path);
        }

        string staging = Beside(parent);
        try
        {
            Directory.CreateDirectory(staging);
            fill(staging);
            if (target.Like is { IsFolder: true } original) CopyOthers(original.Path, staging, leaveOut ?? (_ => false), job);
            job.Cancellation.ThrowIfCancellationRequested();
            if (Directory.Exists(path)) Replace(path, staging);
            else Directory.Move(staging, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LmAdaptException(
                "WriteFailed",
                $"The folder could not be written. Check the free space and your permissions. {error.Message}",
                path, inner: error);
        }
        finally
        {
            if (Directory.Exists(staging)) Directory.Delete(staging, recursive: true);
        }
    }

    private static string Beside(string parent) =>
        Path.Combine(parent, $".{Guid.NewGuid().ToString("N").Substring(0, 8)}.lmadapt-partial");

    // Relative paths. Links are followed, because Kaldi's folders and downloaded models are often made of them.
    private static IEnumerable<string> Files(string folder, int depth = 0)
    {
        if (depth > DeepestFolders)
        {
            throw new LmAdaptException("ReadFailed", "The folder's links lead in a circle. Remove the one that does.", folder);
        }

        IEnumerable<string> inner = Directory.GetDirectories(folder)
            .SelectMany(child => Files(child, depth + 1).Select(file => $"{Path.GetFileName(child)}/{file}"));
        return Directory.GetFiles(folder)
            .Select(file => Path.GetFileName(file)).Concat(inner).OrderBy(file => file, StringComparer.Ordinal);
    }

    private static void CopyOthers(string original, string staging, Func<string, bool> leaveOut, Job job)
    {
        var buffer = new byte[ChunkLength];
        foreach (string file in Files(original))
        {
            string copy = Path.Combine(staging, file);

            // A cloned model's repository holds a second copy of everything, and would call the new model a change to the old.
            if (file.StartsWith(".git/", StringComparison.Ordinal) || leaveOut(file) || File.Exists(copy)) continue;
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            using FileStream input = InputPath.OpenRead(Path.Combine(original, file));
            using FileStream output = File.Create(copy);
            for (int read; (read = input.Read(buffer, 0, buffer.Length)) > 0;)
            {
                job.Progress($"Copying {file}", (double)input.Position / input.Length);
                output.Write(buffer, 0, read);
            }
        }
    }

    private static void Replace(string path, string staging)
    {
        if (Files(path).FirstOrDefault(file => !File.Exists(Path.Combine(staging, file))) is { } other)
        {
            throw new LmAdaptException(
                "FolderInUse", $"The folder holds files that are no part of this model, such as {other}. Choose a new one.", path);
        }

        string old = Beside(Path.GetDirectoryName(path)!);
        Directory.Move(path, old);
        try
        {
            Directory.Move(staging, path);
        }
        catch
        {
            Directory.Move(old, path);
            throw;
        }

        Directory.Delete(old, recursive: true);
    }
}
