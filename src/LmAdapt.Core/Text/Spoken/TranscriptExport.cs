using System.Text;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>A file that an export will write.</summary>
internal sealed record PlannedFile(string Path, Action<Job> Write);

/// <summary>Decides which files a transcript goes to, and refuses what cannot be done before any is touched.</summary>
internal static class TranscriptExport
{
    /// <summary>Leaves room for an extension, and for the name of the partial file, within the usual 255 bytes.</summary>
    private const int LongestNameInBytes = 200;

    // What Windows forbids is avoided on every system, so that a folder can be copied, and is the same wherever it is made.
    private static readonly Regex Forbidden = new(@"[\x00-\x1F<>:""/\\|?*]");

    private static readonly Regex Device =
        new(@"^(?:con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³])(?= *(?:\.|$))", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>One file; or, for a folder, a file for each talk, or for each recording where the format holds only one.</summary>
    public static IReadOnlyList<PlannedFile> Plan(Transcript transcript, string path, TranscriptFormat format)
    {
        bool isFolder = Directory.Exists(path);
        if (format == TranscriptFormat.Auto) format = isFolder ? TranscriptFormat.Text : TranscriptDetector.FromName(path);
        if (format == TranscriptFormat.Auto) format = TranscriptFormat.Trn;
        ITranscriptWriter writer = Check(transcript, format, isFolder);
        if (!isFolder) return [new(path, job => Write(path, transcript.Utterances, writer, job))];

        IGrouping<string, Utterance>[] parts =
            [.. transcript.Utterances.GroupBy(utterance => writer.HoldsOneRecording ? utterance.Recording : utterance.Talk)];
        Dictionary<string, string> names = FileNames([.. parts.Select(part => part.Key)]);
        string extension = TranscriptLayout.Of(format).Extensions[0];
        return [.. parts.Select(part => InFolder(part, Path.Combine(path, names[part.Key] + extension), names[part.Key] != part.Key))];

        PlannedFile InFolder(IGrouping<string, Utterance> part, string file, bool isRenamed) => new(file, job =>
        {
            if (isRenamed) job.Warn($"'{part.Key}' is written to {Path.GetFileName(file)}, a name that every system can keep apart.");
            Write(file, [.. part], writer, job);
        });
    }

    private static void Write(string path, IReadOnlyList<Utterance> utterances, ITranscriptWriter format, Job job) =>
        AtomicFile.WriteText(path, job, writer =>
        {
            foreach (string line in format.Write(utterances)) writer.WriteLine(line);
        });

    private static ITranscriptWriter Check(Transcript transcript, TranscriptFormat format, bool isFolder)
    {
        if (TranscriptLayout.Of(format) is not ITranscriptWriter writer)
        {
            var written = TranscriptLayout.All.Where(entry => entry.Layout is ITranscriptWriter).Select(entry => entry.Format);
            throw new LmAdaptException(
                "FormatNotWritten", $"{format} is read, but not written. Give -Format one of {string.Join(", ", written)}.");
        }

        if (writer.NeedsTimes && transcript.Utterances.FirstOrDefault(part => part.Words.Count > 0 && !part.IsTimed) is { } untimed)
        {
            throw new LmAdaptException(
                "NoTimes", $"{format} needs times, and the utterance '{untimed.Id}' has none. Use Trn, Kaldi, JsonLines or Text.");
        }

        if (writer.HoldsOneRecording && !isFolder && transcript.Utterances.Select(part => part.Recording).Distinct().Skip(1).Any())
        {
            throw new LmAdaptException(
                "SeveralRecordings", $"{format} holds one recording, and {transcript.Name} has several. Give a folder as the path.");
        }

        return writer;
    }

    /// <summary>A name for each id that is legal, and that differs from the others by more than case.</summary>
    private static Dictionary<string, string> FileNames(string[] ids)
    {
        var names = new Dictionary<string, string>();
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        // Ids that can stay as they are choose first.
        foreach (string id in ids.OrderBy(id => Legal(id) != id))
        {
            string name = Legal(id);
            for (int copy = 2; !taken.Add(VocabularyBuilder.Compose(name)); copy++) name = FormattableString.Invariant($"{Legal(id)}~{copy}");
            names[id] = name;
        }

        return names;
    }

    // An id is the user's text, and must not lead out of the folder.
    private static string Legal(string id)
    {
        string name = Device.Replace(Forbidden.Replace(id, "_"), "$0_");
        name = name.Substring(0, Math.Min(name.Length, LongestNameInBytes));
        while (Encoding.UTF8.GetByteCount(name) > LongestNameInBytes) name = name.Remove(name.Length - 1);
        if (name.Length > 0 && char.IsHighSurrogate(name[^1])) name = name.Remove(name.Length - 1);
        return name.Length > 0 ? name : "_";
    }
}
