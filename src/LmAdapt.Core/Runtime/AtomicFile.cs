using System.IO.Compression;

namespace LmAdapt.Runtime;

/// <summary>Writes beside the target and then renames, so the target is always the whole old file or the whole new one.</summary>
internal static class AtomicFile
{
    private const string Suffix = ".lmadapt-partial";

    /// <summary>Writes bytes, through gzip if the name ends in <c>.gz</c>.</summary>
    public static void Write(string path, Job job, Action<Stream> write) => WriteUncompressed(path, job, file =>
    {
        using Stream? gzip = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true) : null;
        write(gzip ?? file);
    });

    /// <summary>Writes UTF-8 text with LF line ends.</summary>
    public static void WriteText(string path, Job job, Action<TextWriter> write) => Write(path, job, stream =>
    {
        using var writer = new StreamWriter(stream, Utf8Text.Encoding, 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    public static void WriteUncompressed(string path, Job job, Action<FileStream> write)
    {
        path = Path.GetFullPath(path);
        string folder = Path.GetDirectoryName(path) ?? path, prefix = $".{Path.GetFileName(path)}.";
        if (!Directory.Exists(folder)) throw new LmAdaptException("FolderNotFound", "The folder does not exist. Create it first.", folder);
        if (Directory.Exists(path)) throw new LmAdaptException("WriteFailed", "This is a folder. Give the name of a file.", path);
        string partial = Path.Combine(folder, prefix + Guid.NewGuid().ToString("N").Substring(0, 8) + Suffix);
        try
        {
            RemoveAbandoned(folder, prefix);
            using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                write(file);
            }

            job.Cancellation.ThrowIfCancellationRequested();
            File.Move(partial, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LmAdaptException(
                "WriteFailed", $"The file could not be written, and any old one is unchanged. Check the free space and your permissions. {error.Message}", path, inner: error);
        }
        finally
        {
            if (File.Exists(partial)) File.Delete(partial);
        }
    }

    // A killed process leaves its partial file. A live writer holds its own exclusively, so opening one tells them apart.
    private static void RemoveAbandoned(string folder, string prefix)
    {
        foreach (string file in Directory.EnumerateFiles(folder, "*" + Suffix))
        {
            if (!Path.GetFileName(file).StartsWith(prefix, StringComparison.Ordinal)) continue;
            try
            {
                new FileStream(file, FileMode.Open, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose).Dispose();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // In use, or someone else's.
            }
        }
    }
}
