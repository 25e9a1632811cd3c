using LmAdapt.Counting;
using LmAdapt.Storage;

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
}
