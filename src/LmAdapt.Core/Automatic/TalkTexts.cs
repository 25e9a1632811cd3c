using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>The texts of one talk: the one that the weights are tuned on, and written text beside it.</summary>
internal sealed record TalkTexts(Talk? Main, Corpus? Notes)
{
    public static TalkTexts None { get; } = new(null, null);

    /// <summary>
    /// Sorts what the user gave. Transcripts, and files with a recogniser's confidences, are the main text, and the rest are its
    /// notes. Without any of those, everything is the main text.
    /// </summary>
    public static TalkTexts Of(IReadOnlyList<Transcript> transcripts, Corpus? corpus, Job job)
    {
        List<Transcript> heard = [.. transcripts];
        List<TextSource> written = [];
        foreach (TextSource source in corpus?.Sources ?? [])
        {
            if (ReadWithConfidences(source, job) is { } transcript) heard.Add(transcript);
            else written.Add(source);
        }

        if (heard.Count == 0) return corpus is null ? None : new(Talk.Of(corpus, job), null);
        if (heard.Count == transcripts.Count) return new(Talk.Of(heard, NameOf(heard), job), corpus);
        if (written.Count > 0) return new(Talk.Of(heard, NameOf(heard), job), new(corpus!.Name, written));
        return new(Talk.Of(heard, transcripts.Count == 0 ? corpus!.Name : NameOf(heard), job), null);
    }

    private static string NameOf(List<Transcript> parts) =>
        parts.Count == 1 ? parts[0].Name : FormattableString.Invariant($"{parts[0].Name} and {parts.Count - 1} more");

    // As a corpus, a transcript would lose its confidences.
    private static Transcript? ReadWithConfidences(TextSource source, Job job)
    {
        if (source.Path is not { } path || source.Options != TextOptions.Default) return null;
        try
        {
            TextLine[] head = [.. InputFile.ReadLines(path, null, job.Quiet()).Take(TranscriptDetector.HeadLines)];
            TranscriptFormat format = TranscriptDetector.Detect(path, head);
            if (format is TranscriptFormat.Text or TranscriptFormat.Kaldi) return null;
            bool hasConfidences = TranscriptFile.Read([path], job.Quiet()).Utterances.Any(utterance => utterance.Confidence is not null);
            return hasConfidences ? TranscriptFile.Read([path], job) : null;
        }
        catch (LmAdaptException)
        {
            // It may be a document, or at fault. Reading it as text tells which, and reports it.
            return null;
        }
    }
}
