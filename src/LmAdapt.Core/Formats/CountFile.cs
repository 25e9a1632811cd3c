using LmAdapt.Counting;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>The forms in which n-gram counts are written.</summary>
public enum CountFormat
{
    /// <summary>One text file: an n-gram, a tab and its count on each line.</summary>
    Srilm,

    /// <summary>The folder layout of Google's Web 1T corpus: sorted, gzipped and indexed files for each order.</summary>
    Google,

    /// <summary>LmAdapt's own format, which opens without parsing and keeps all that is known of fractional counts.</summary>
    Binary,
}

/// <summary>Reads and writes n-gram counts in any <see cref="CountFormat"/>.</summary>
public static class CountFile
{
    /// <summary>The sum of the counts in some files and folders, whose formats are told by content. Longer n-grams than <paramref name="order"/> are skipped.</summary>
    public static NGramCounts Read(IReadOnlyList<string> paths, int? order, Job job)
    {
        ILookup<bool, string> files = paths
            .SelectMany(path => GoogleCountFolder.Recognizes(path) ? GoogleCountFolder.Files(path, order) : InputPath.Files(path))
            .ToLookup(StoreFile.Recognizes);
        List<NGramCounts> parts = [.. files[true].Select(file => StoreFile.Read<NGramCounts>(file, "a set of n-gram counts", job))];
        if (files[false].Any()) parts.Add(CountReader.Read([.. files[false]], order ?? NGramTrie.MaxOrder, job));
        if (parts.Count == 0) throw new LmAdaptException("EmptyCounts", "There is no count file to read. Check the path.", paths.Count > 0 ? paths[0] : null);
        return NGramCounts.Merge([.. parts.Select(part => CountRows.Restrict(part, order ?? part.Order, part.Vocabulary, job))], job);
    }

    /// <summary>Whether a file or folder that could also be text holds counts. A doubtful case is said aloud.</summary>
    internal static bool Recognizes(string path, Job job)
    {
        if (GoogleCountFolder.Recognizes(path)) return true;
        string file = InputPath.Files(path)[0];

        // A pipe, which has no length, can be read only once.
        if (new FileInfo(file).Length == 0) return false;
        if (StoreFile.Recognizes(file)) return true;
        IReadOnlyList<string> lines = FirstLines(file, job);
        if (CountShape.IsCertain(lines)) return true;
        if (!CountShape.IsLikely(lines)) return false;
        Guess.Aloud(
            job,
            file,
            "Each line ends in a tab and a number, so the file was read as n-gram counts.",
            "Import-NGramCount says so, and Import-TextCorpus reads it as a table of text.");
        return true;
    }

    /// <summary>Writes a file, through gzip if it is text and its name ends in <c>.gz</c>, or for <see cref="CountFormat.Google"/> a folder.</summary>
    public static void Write(NGramCounts counts, string path, CountFormat format, Job job)
    {
        if (format != CountFormat.Binary && counts.Distributions is not null)
        {
            job.Warn("As text these fractional counts will serve only Witten-Bell smoothing. Use -Format Binary to keep what Kneser-Ney needs.");
        }

        switch (format)
        {
            case CountFormat.Binary:
                StoreFile.Write(path, counts, job);
                break;
            case CountFormat.Google:
                GoogleCountFolder.Write(counts, path, job);
                break;
            default:
                AtomicFile.Write(path, job, stream => new CountLines(counts, upperCaseMarkers: false, job).Write(1, counts.Order, lines => stream.Write(lines)));
                break;
        }
    }

    private static IReadOnlyList<string> FirstLines(string file, Job job)
    {
        try
        {
            using TextBlock? first = InputFile.ReadBlocks(file, null, job.Quiet(), assumeLatin1: true).FirstOrDefault();
            return first is null ? [] : FileHead.Of(file, first).Filled;
        }
        catch (LmAdaptException)
        {
            // It is a document, or its fault shows again when it is read as text.
            return [];
        }
    }
}
