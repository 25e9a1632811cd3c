using System.Text;
using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>How transcript files are read.</summary>
internal sealed record TranscriptReadOptions
{
    public TranscriptFormat Format { get; init; }

    public Encoding? Encoding { get; init; }

    /// <summary>The column, JSON field or tier that holds the text; null to find it.</summary>
    public string? Column { get; init; }

    /// <summary>Whether the files are a recogniser's result, so that an empty CTM file means that it heard nothing.</summary>
    public bool IsHypothesis { get; init; }
}

/// <summary>Reads and writes transcript files.</summary>
internal static class TranscriptFile
{
    private const string Importer = "Import-Transcript";

    public static Transcript Read(
        IReadOnlyList<string> paths, Job job, TranscriptFormat format = TranscriptFormat.Auto, Encoding? encoding = null) =>
        Read(paths, new TranscriptReadOptions { Format = format, Encoding = encoding }, job);

    /// <summary>One transcript of some files and folders.</summary>
    public static Transcript Read(IReadOnlyList<string> paths, TranscriptReadOptions options, Job job)
    {
        Transcript whole = Transcript.Concatenate([.. paths.SelectMany(InputPath.Files).Select(file => ReadFile(file, options, job))]);
        bool mayBeEmpty = options.IsHypothesis && TranscriptDetector.FromName(paths[0]) == TranscriptFormat.Ctm;
        if (whole.Utterances.Count == 0 && !mayBeEmpty) throw Transcript.Empty(paths[0]);
        return paths.Count == 1 && Directory.Exists(paths[0]) ? whole.Renamed(new DirectoryInfo(paths[0]).Name) : whole;
    }

    /// <summary>A transcript of one talk, an utterance a line.</summary>
    public static Transcript FromLines(IEnumerable<string> lines, string name = "text") =>
        new(name, PlainLayout.Read(lines.Select((line, index) => new TextLine(index + 1, line)), name).Select(Composed));

    public static void Write(Transcript transcript, string path, TranscriptFormat format, Job job)
    {
        foreach (PlannedFile file in TranscriptExport.Plan(transcript, path, format)) file.Write(job);
    }

    private static Transcript ReadFile(string path, TranscriptReadOptions options, Job job)
    {
        if (StoreFile.Recognizes(path)) return StoreFile.Read<Transcript>(path, "a transcript", job);
        return new(Path.GetFileName(path), ReadUtterances(path, options, job).Select(Composed));
    }

    private static IEnumerable<Utterance> ReadUtterances(string path, TranscriptReadOptions options, Job job)
    {
        if (options.Format == TranscriptFormat.Auto && TextFormats.ReadDocument(path, job) is { } paragraphs)
        {
            return OfDocument(paragraphs, path, job);
        }

        TextLine[] lines = [.. InputFile.ReadLines(path, options.Encoding, job, importer: Importer)];
        TranscriptFormat format = options.Format == TranscriptFormat.Auto ? Detect(FileHead.Of(path, lines), options, job) : options.Format;
        return TranscriptReader.Parse(format, Stoppable(lines, job), path, job, options.Column);
    }

    // A typed transcript has speakers' names and remarks in brackets, as captions do.
    private static IEnumerable<Utterance> OfDocument(TextLine[] paragraphs, string path, Job job)
    {
        var source = new TranscriptSource(paragraphs, path, job);
        if (TranscriptDetector.Detect(path, paragraphs) is var format and not (TranscriptFormat.Text or TranscriptFormat.Kaldi))
        {
            return TranscriptReader.Parse(format, paragraphs, path, job);
        }

        IEnumerable<Cue> cues = paragraphs.Select(paragraph => new Cue(null, null, paragraph.Number, [paragraph.Text]));
        return source.Numbered(CaptionLayout.Utterances(cues, source)).Select(utterance => utterance with { Path = path });
    }

    private static TranscriptFormat Detect(FileHead head, TranscriptReadOptions options, Job job)
    {
        TranscriptFormat format = TranscriptDetector.Detect(head);
        bool isLines = format is TranscriptFormat.Text or TranscriptFormat.Kaldi;
        if (isLines && (options.Column is not null || TableLayout.IsTable(head))) format = TranscriptFormat.Table;
        if (format == TranscriptFormat.Text) PlainText.Check(head, job);
        Guess.Safe(job, head.Path, $"Read as {format}.");
        return format;
    }

    private static IEnumerable<TextLine> Stoppable(TextLine[] lines, Job job)
    {
        foreach (TextLine line in lines)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            yield return line;
        }
    }

    private static Utterance Composed(Utterance utterance) => utterance with
    {
        Words = [.. utterance.Words.Select(VocabularyBuilder.Compose)],
        ReferenceWords = utterance.ReferenceWords?.Select(VocabularyBuilder.Compose).ToArray(),
    };
}
