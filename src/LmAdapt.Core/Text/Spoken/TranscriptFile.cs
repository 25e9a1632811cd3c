using System.Text;
using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>Reads and writes transcript files.</summary>
internal static class TranscriptFile
{
    /// <summary>One transcript of some files and folders.</summary>
    public static Transcript Read(IReadOnlyList<string> paths, Job job, TranscriptFormat format = TranscriptFormat.Auto, Encoding? encoding = null)
    {
        Transcript whole = Transcript.Concatenate([.. paths.SelectMany(InputPath.Files).Select(file => ReadFile(file, format, encoding, job))]);
        if (whole.Utterances.Count == 0) throw Transcript.Empty(paths[0]);
        return paths.Count == 1 && Directory.Exists(paths[0]) ? new(new DirectoryInfo(paths[0]).Name, whole.Utterances) : whole;
    }

    /// <summary>A transcript of one talk, an utterance a line.</summary>
    public static Transcript FromLines(IEnumerable<string> lines, string name = "text") =>
        new(name, TranscriptReader.ReadText(lines.Select((line, index) => new TextLine(index + 1, line)), name).Select(Composed));

    /// <summary>Writes one file; or, into a folder, a file for each talk, or for each recording where a format holds only one.</summary>
    public static IReadOnlyList<(string Path, Action<Job> Write)> Plan(Transcript transcript, string path, TranscriptFormat format)
    {
        bool isFolder = Directory.Exists(path);
        if (format == TranscriptFormat.Auto) format = isFolder ? TranscriptFormat.Text : TranscriptDetector.FromName(path);
        if (format == TranscriptFormat.Auto) format = TranscriptFormat.Trn;
        TranscriptWriter.Check(transcript, format, isFolder);
        return [.. transcript.Utterances
            .GroupBy(utterance => !isFolder ? path : InFolder(TranscriptWriter.HoldsOneRecording(format) ? utterance.Recording : utterance.Talk))
            .Select(file => (file.Key, (Action<Job>)(job => AtomicFile.WriteText(file.Key, job, writer => TranscriptWriter.Write([.. file], format, writer)))))];

        // An id is the user's text, and must not lead out of the folder.
        string InFolder(string name) =>
            Path.Combine(path, string.Join("_", name.Split([.. Path.GetInvalidFileNameChars(), '\\'])) + TranscriptDetector.Extension(format));
    }

    public static void Write(Transcript transcript, string path, TranscriptFormat format, Job job)
    {
        foreach ((_, Action<Job> write) in Plan(transcript, path, format)) write(job);
    }

    private static Transcript ReadFile(string path, TranscriptFormat format, Encoding? encoding, Job job)
    {
        if (StoreFile.Recognizes(path)) return StoreFile.Read<Transcript>(path, "a transcript", job);
        TextLine[] lines = [.. InputFile.ReadLines(path, encoding, job)];
        if (format == TranscriptFormat.Auto) format = TranscriptDetector.Detect(path, lines);
        job.Detail($"{path}: read as {format}.");
        return new(Path.GetFileName(path), TranscriptReader.Parse(format, lines, path, job).Select(Composed));
    }

    private static Utterance Composed(Utterance utterance) => utterance with { Words = [.. utterance.Words.Select(VocabularyBuilder.Compose)] };
}
