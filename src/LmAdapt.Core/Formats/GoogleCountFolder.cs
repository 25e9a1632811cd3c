using System.IO.Compression;
using System.Text.RegularExpressions;
using LmAdapt.Counting;

namespace LmAdapt.Formats;

/// <summary>
/// The layout of the Web 1T corpus: <c>1gms/vocab.gz</c>, and for each higher order <c>2gms/2gm-0000.gz</c> and so on,
/// with <c>2gms/2gm.idx</c> naming each file's first n-gram.
/// </summary>
internal static class GoogleCountFolder
{
    private const long LinesPerFile = 10_000_000;

    public static bool Recognizes(string path) => Directory.Exists(Path.Combine(path, "1gms"));

    /// <summary>The files with counts. Indexes, totals and the second copy of the unigrams, sorted by count, are left out.</summary>
    public static IEnumerable<string> Files(string path, int? order) => Enumerable.Range(1, order ?? NGramTrie.MaxOrder)
        .Select(length => Path.Combine(path, $"{length}gms"))
        .Where(Directory.Exists)
        .SelectMany(folder => Directory.EnumerateFiles(folder).OrderBy(file => file, StringComparer.Ordinal))
        .Where(file => Regex.IsMatch(Path.GetFileName(file), @"^(vocab|[0-9]+gm-[0-9]+)(\.(gz|bz2|xz|zst))?$"));

    /// <summary>Writes beside the target and then renames. Only a folder that holds nothing but such counts is replaced.</summary>
    public static void Write(NGramCounts counts, string path, Job job, long linesPerFile = LinesPerFile)
    {
        var target = new DirectoryInfo(Path.GetFullPath(path).TrimEnd(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar));
        if (target.Parent is not { Exists: true } parent) throw new LmAdaptException("FolderNotFound", "The folder does not exist. Create it first.", target.Parent?.FullName ?? path);
        string staged = Path.Combine(parent.FullName, $".{target.Name}.{Guid.NewGuid():N}.lmadapt-partial");
        try
        {
            if (File.Exists(target.FullName) || (target.Exists && !HoldsOnlyCounts(target)))
            {
                throw new LmAdaptException("WriteFailed", "Google's format is a folder, and this path holds something else. Give the name of a new folder.", path);
            }

            var lines = new CountLines(counts, upperCaseMarkers: true, job);
            for (int length = 1; length <= counts.Order; length++)
            {
                using var level = new Level(Directory.CreateDirectory(Path.Combine(staged, $"{length}gms")).FullName, length, linesPerFile);
                lines.Write(length, length, level.Write);
            }

            Replace(target.FullName, staged);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LmAdaptException("WriteFailed", $"The folder could not be written. Check the free space and your permissions. {error.Message}", path, inner: error);
        }
        finally
        {
            if (Directory.Exists(staged)) Directory.Delete(staged, recursive: true);
        }
    }

    private static bool HoldsOnlyCounts(DirectoryInfo folder) => folder.EnumerateFileSystemInfos("*", SearchOption.AllDirectories)
        .All(entry => Regex.IsMatch(entry.Name, entry is DirectoryInfo ? "^[0-9]+gms$" : @"^(vocab\.gz|[0-9]+gm(-[0-9]+\.gz|\.idx))$"));

    private static void Replace(string target, string staged)
    {
        string old = staged + "-old";
        if (Directory.Exists(target)) Directory.Move(target, old);
        try
        {
            Directory.Move(staged, target);
        }
        catch when (Directory.Exists(old))
        {
            Directory.Move(old, target);
            throw;
        }

        if (Directory.Exists(old)) Directory.Delete(old, recursive: true);
    }

    /// <summary>The files of one order. The unigrams are one file, without an index.</summary>
    private sealed class Level(string folder, int length, long linesPerFile) : IDisposable
    {
        private GZipStream? file;
        private long room;
        private int files;

        public void Write(ReadOnlySpan<byte> lines)
        {
            while (!lines.IsEmpty)
            {
                if (room == 0) StartFile(lines.Slice(0, lines.IndexOf((byte)'\t')));
                int taken = 0;
                for (; taken < lines.Length && room > 0; room--) taken += lines.Slice(taken).IndexOf((byte)'\n') + 1;
                file!.Write(lines.Slice(0, taken));
                lines = lines.Slice(taken);
            }
        }

        public void Dispose() => file?.Dispose();

        private void StartFile(ReadOnlySpan<byte> firstNGram)
        {
            file?.Dispose();
            string name = length == 1 ? "vocab.gz" : $"{length}gm-{files++:D4}.gz";
            (file, room) = (new GZipStream(File.Create(Path.Combine(folder, name)), CompressionLevel.Optimal), length == 1 ? long.MaxValue : linesPerFile);
            if (length > 1) File.AppendAllText(Path.Combine(folder, $"{length}gm.idx"), $"{name}\t{Utf8Text.Encoding.GetString(firstNGram)}\n");
        }
    }
}
