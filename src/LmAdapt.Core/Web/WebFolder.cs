using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace LmAdapt.Web;

/// <summary>
/// The folder of a web corpus: a text file for each page, and a journal that says where each came from and lets a later run
/// go on. The journal's name starts with a dot, so it is no part of the corpus.
/// </summary>
internal sealed class WebFolder : IDisposable
{
    private const string JournalName = ".sources.tsv", Searched = "Searched", EndOfRecord = ".";

    private readonly Dictionary<string, string[]> pages = [], searches = [];
    private readonly string folder;
    private readonly FileStream journal;
    private readonly Job job;

    public WebFolder(string folder, Job job)
    {
        (this.folder, this.job) = (folder, job);
        string path = Path.Combine(folder, JournalName);
        try
        {
            Directory.CreateDirectory(folder);
            journal = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1);
            using var reader = new StreamReader(journal, Utf8Text.Encoding, true, 1 << 16, leaveOpen: true);
            string text = reader.ReadToEnd();
            foreach (string line in text.Split('\n')) Remember(line.TrimEnd('\r').Split('\t'));
            // A killed run may have left half a line.
            if (text.Length > 0 && text[text.Length - 1] != '\n') journal.WriteByte((byte)'\n');
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            journal?.Dispose();
            throw WriteFailed(error);
        }
    }

    /// <summary>What an earlier run settled about the address, if anything.</summary>
    public WebPage? Earlier(Uri address)
    {
        if (!pages.TryGetValue(address.AbsoluteUri, out string[]? record)) return null;
        if (record[0] == nameof(WebPageStatus.Skipped)) return new(record[1], WebPageStatus.Skipped, 0, null, record[3]);
        return File.Exists(FileOf(address)) && int.TryParse(record[2], NumberStyles.None, CultureInfo.InvariantCulture, out int sentences)
            ? new(record[1], WebPageStatus.AlreadySaved, sentences, FileOf(address), null)
            : null;
    }

    public IReadOnlyList<Uri>? EarlierResults(string search) =>
        searches.TryGetValue(search, out string[]? record) ? [.. record[3].Split(' ').Select(WebAddress.Parse).OfType<Uri>()] : null;

    public WebPage Save(Uri address, IReadOnlyList<string> lines)
    {
        string path = FileOf(address);
        AtomicFile.WriteText(path, job, writer => writer.WriteLine(string.Join("\n", lines).Trim('\n')));
        int sentences = lines.Count(line => line.Length > 0);
        Append(nameof(WebPageStatus.Saved), address.AbsoluteUri, sentences, Path.GetFileName(path));
        return new(address.AbsoluteUri, WebPageStatus.Saved, sentences, path, null);
    }

    public void NoteSkipped(Uri address, string reason) => Append(nameof(WebPageStatus.Skipped), address.AbsoluteUri, 0, reason);

    public void NoteResults(string search, IReadOnlyList<Uri> results) => Append(Searched, search, results.Count, string.Join(" ", results.Select(result => result.AbsoluteUri)));

    public void Dispose() => journal.Dispose();

    // Nothing of the address but letters and digits reaches the name; the hash tells pages apart.
    private string FileOf(Uri address)
    {
        string words = Regex.Replace((address.Host + address.AbsolutePath).ToLowerInvariant(), "[^a-z0-9]+", "-").Trim('-');
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Utf8Text.Encoding.GetBytes(address.AbsoluteUri));
        string digest = string.Concat(hash.GetHashAndReset().Take(6).Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
        return Path.Combine(folder, $"{words.Substring(0, Math.Min(words.Length, 60))}-{digest}.txt");
    }

    private void Remember(string[] record)
    {
        if (record is [string kind, string key, _, _, EndOfRecord]) (kind == Searched ? searches : pages)[key] = record;
    }

    private void Append(string kind, string key, int count, string detail)
    {
        string line = FormattableString.Invariant($"{kind}\t{key}\t{count}\t{Regex.Replace(detail, @"\s", " ")}\t{EndOfRecord}\n");
        try
        {
            lock (journal) journal.Write(Utf8Text.Encoding.GetBytes(line));
        }
        catch (IOException error)
        {
            throw WriteFailed(error);
        }
    }

    private LmAdaptException WriteFailed(Exception error) =>
        new("WriteFailed", $"The folder cannot be written. Check your permissions, and that no other run is using it. {error.Message}", folder, inner: error);
}
