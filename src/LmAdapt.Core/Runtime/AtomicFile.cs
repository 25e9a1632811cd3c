using System.Globalization;
using System.IO.Compression;

namespace LmAdapt.Runtime;

/// <summary>
/// Writes beside the target and then renames, so the target is always the whole old file or the whole new one.
/// The old file's mode is kept, a link is followed, and a pipe or a device receives the finished bytes.
/// </summary>
internal static class AtomicFile
{
    private const string Suffix = ".lmadapt-partial";
    private const int LongestKeptName = 40;

    // Virus scanners and indexers hold a new file for a moment. The pauses double, to about three seconds in all.
    private const int FirstPause = 25;
    private const int LongestPause = 1600;

    /// <summary>Writes bytes, through gzip if the name ends in <c>.gz</c>.</summary>
    public static void Write(string path, Job job, Action<Stream> write) => WriteUncompressed(path, job, file =>
    {
        bool compresses = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        using Stream? gzip = compresses ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true) : null;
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
        FileNames.RequireWritable(path);
        try
        {
            path = Path.GetFullPath(path);
            if (Directory.Exists(path)) throw new LmAdaptException("WriteFailed", "This is a folder. Give the name of a file.", path);
            if (FileSystem.IsSpecial(path)) WriteInto(path, job, write);
            else Replace(FileSystem.FollowLinks(path), job, write);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw CannotWrite(path, error);
        }
    }

    /// <summary>The error for a file that could not be written or removed, with the likeliest cause.</summary>
    public static LmAdaptException CannotWrite(string path, Exception error)
    {
        if (FileSystem.IsInUse(error))
        {
            return new("FileInUse", "Another program, such as Excel, has the file open. Close it there, and run the command again.", path, inner: error);
        }

        string cure = error switch
        {
            PathTooLongException => "The name or the path is too long. Choose a shorter one.",
            UnauthorizedAccessException => "You may not write there, or the file is read-only. Choose another place.",
            _ => "Check the free space and your permissions.",
        };
        return new("WriteFailed", $"The file could not be written, and any old one is unchanged. {cure} {error.Message}", path, inner: error);
    }

    private static void Replace(string path, Job job, Action<FileStream> write)
    {
        string folder = Path.GetDirectoryName(path) ?? path;
        if (!Directory.Exists(folder)) throw new LmAdaptException("FolderNotFound", "The folder does not exist. Create it first.", folder);
        string prefix = PrefixOf(Path.GetFileName(path));
        string partial = Path.Combine(folder, prefix + RandomName() + Suffix);
        RemoveAbandoned(folder, prefix);
        try
        {
            using (FileStream file = FileSystem.CreateLike(partial, path)) write(file);
            job.Cancellation.ThrowIfCancellationRequested();
            Rename(partial, path, job);
        }
        finally
        {
            TryDelete(partial);
        }
    }

    // Writers seek and read back, which a pipe cannot do, so the file is finished elsewhere first.
    private static void WriteInto(string path, Job job, Action<FileStream> write)
    {
        using FileStream finished = Machine.CreateTemporaryFile(Path.Combine(Path.GetTempPath(), RandomName() + Suffix), 0);
        write(finished);
        job.Cancellation.ThrowIfCancellationRequested();
        finished.Position = 0;
        using var target = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (target.CanSeek && target.Length > 0) target.SetLength(0);
        finished.CopyTo(target);
    }

    private static void Rename(string partial, string path, Job job)
    {
        for (int pause = FirstPause; ; pause *= 2)
        {
            try
            {
                File.Move(partial, path, overwrite: true);
                return;
            }
            catch (Exception error) when (MayPass(error, path))
            {
                if (pause > LongestPause) throw KeepBeside(partial, path, error);
                job.Cancellation.WaitHandle.WaitOne(pause);
                job.Cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    // Windows also says "access denied" for a target that someone has open.
    private static bool MayPass(Exception error, string path)
    {
        if (!Machine.IsWindows) return false;
        bool isReadOnly = new FileInfo(path) is { Exists: true, IsReadOnly: true };
        return FileSystem.IsInUse(error) || (error is UnauthorizedAccessException && !isReadOnly);
    }

    private static LmAdaptException KeepBeside(string partial, string path, Exception error)
    {
        string kept = Path.ChangeExtension(path, RandomName() + Path.GetExtension(path));
        File.Copy(partial, kept);
        return new(
            "FileInUse",
            $"Another program, such as Excel, has the file open, so it is unchanged. The new content is in '{kept}'. " +
            "Close the file there, and then rename the new one or run the command again.",
            path,
            inner: error);
    }

    // A long name would leave no room for the rest, so it stands as a hash (FNV-1a).
    private static string PrefixOf(string name)
    {
        if (name.Length <= LongestKeptName) return $".{name}.";
        ulong hash = 0xCBF29CE484222325;
        foreach (char letter in name) hash = (hash ^ letter) * 0x100000001B3;
        return $".{hash.ToString("x", CultureInfo.InvariantCulture)}.";
    }

    private static string RandomName() => Guid.NewGuid().ToString("N").Substring(0, 8);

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

    private static void TryDelete(string partial)
    {
        try
        {
            if (File.Exists(partial)) File.Delete(partial);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next write to this name clears it.
        }
    }
}
