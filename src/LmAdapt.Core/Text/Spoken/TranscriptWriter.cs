using static System.FormattableString;

namespace LmAdapt.Text;

/// <summary>Writes utterances in each <see cref="TranscriptFormat"/>.</summary>
internal static class TranscriptWriter
{
    private const int LongestCue = 14;
    private const double CuePause = 0.5;

    public static bool HoldsOneRecording(TranscriptFormat format) => format is TranscriptFormat.Srt or TranscriptFormat.Vtt or TranscriptFormat.Whisper;

    /// <summary>Refuses a transcript that lacks what the format needs, before any file is touched.</summary>
    public static void Check(Transcript transcript, TranscriptFormat format, bool isSplit)
    {
        if (format is TranscriptFormat.Ctm or TranscriptFormat.Stm or TranscriptFormat.Srt or TranscriptFormat.Vtt
            && transcript.Utterances.FirstOrDefault(utterance => utterance.Words.Count > 0 && !IsTimed(utterance)) is { } untimed)
        {
            throw new LmAdaptException("NoTimes", $"{format} needs times, and the utterance '{untimed.Id}' has none. Use Trn, Kaldi, JsonLines or Text.");
        }

        if (HoldsOneRecording(format) && !isSplit && transcript.Utterances.Select(utterance => utterance.Recording).Distinct().Skip(1).Any())
        {
            throw new LmAdaptException("SeveralRecordings", $"{format} holds one recording, and {transcript.Name} has several. Give a folder as the path.");
        }
    }

    public static void Write(IReadOnlyList<Utterance> utterances, TranscriptFormat format, TextWriter writer)
    {
        IEnumerable<string> lines = format switch
        {
            TranscriptFormat.Trn => utterances.Select(utterance => $"{utterance.Text} ({Field(utterance.Id)})".TrimStart()),
            TranscriptFormat.Kaldi => utterances.Select(utterance => $"{Field(utterance.Id)} {utterance.Text}".TrimEnd()),
            TranscriptFormat.Ctm => utterances.SelectMany(CtmLines),
            TranscriptFormat.Stm => utterances.Where(IsTimed).Select(StmLine),
            TranscriptFormat.Srt => utterances.SelectMany(Cues).Select((cue, index) => Invariant($"{index + 1}\n{Timing(cue, ',')}\n{cue.Text}\n")),
            TranscriptFormat.Vtt => utterances.SelectMany(Cues).Select(VttCue).Prepend("WEBVTT\n"),
            TranscriptFormat.Whisper => [JsonTranscriptReader.Json.Format(WhisperDocument(utterances))],
            TranscriptFormat.JsonLines => utterances.Select(utterance => JsonTranscriptReader.Json.Format(LineRecord(utterance))),
            _ => utterances.Select(utterance => utterance.Text),
        };
        foreach (string line in lines) writer.WriteLine(line);
    }

    private static bool IsTimed(Utterance utterance) => utterance is { Start: not null, End: not null };

    private static string Field(string text) => string.Join("_", Utterance.Split(text.Replace('(', ' ').Replace(')', ' ')));

    // Words without times of their own share their utterance's evenly.
    private static IEnumerable<string> CtmLines(Utterance utterance) => utterance.GetWords().Select((word, i) =>
    {
        double? share = (utterance.End - utterance.Start) / utterance.Words.Count, start = word.Start ?? utterance.Start + (i * share);
        return Invariant($"{Field(utterance.Recording)} {Field(utterance.Channel ?? "1")} {start:0.00#} {word.End - start ?? share:0.00#} {word.Word} {word.Confidence:0.000}").TrimEnd();
    });

    private static string StmLine(Utterance utterance)
    {
        string label = utterance.Words.Count > 0 && NistReader.IsLabel(utterance.Words[0]) ? "<o> " : "";
        string text = utterance.IsExcluded ? NistReader.Excluded : label + utterance.Text, speaker = Field(utterance.Speaker ?? utterance.Talk);
        return Invariant($"{Field(utterance.Recording)} {Field(utterance.Channel ?? "1")} {speaker} {utterance.Start:0.00#} {utterance.End:0.00#} {text}").TrimEnd();
    }

    // An utterance may be a whole recording. Where its words have times, cut it into cues that fit a screen.
    private static IEnumerable<Utterance> Cues(Utterance utterance)
    {
        if (utterance.Words.Count == 0) return [];
        if (utterance.Words.Count <= LongestCue || utterance.Details?.All(word => word is { Start: not null, End: not null }) != true) return [utterance];
        var cues = new List<List<(string Word, WordDetail Detail)>>();
        foreach ((string Word, WordDetail Detail) word in utterance.DetailedWords())
        {
            if (cues.Count == 0 || cues[^1].Count == LongestCue || word.Detail.Start - cues[^1][^1].Detail.End >= CuePause) cues.Add([]);
            cues[^1].Add(word);
        }

        return cues.Select((utterance with { Start = null, End = null }).WithWords);
    }

    private static string VttCue(Utterance cue)
    {
        return $"{Timing(cue, '.')}\n{(cue.Speaker is null ? "" : $"<v {Escape(cue.Speaker)}>")}{Escape(cue.Text)}\n";

        static string Escape(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace('\n', ' ');
    }

    private static string Timing(Utterance cue, char point)
    {
        return $"{Clock((long)Math.Round(cue.Start!.Value * 1000))} --> {Clock((long)Math.Round(cue.End!.Value * 1000))}";

        string Clock(long ms) => Invariant($"{ms / 3600000:00}:{ms / 60000 % 60:00}:{ms / 1000 % 60:00}{point}{ms % 1000:000}");
    }

    private static JsonObject WhisperDocument(IReadOnlyList<Utterance> utterances) => new()
    {
        ["text"] = string.Join(" ", utterances.SelectMany(utterance => utterance.Words)),
        ["segments"] = utterances.Select((utterance, index) => Segment(utterance, index)),
    };

    private static JsonObject LineRecord(Utterance utterance)
    {
        JsonObject record = Segment(utterance, utterance.Id);
        (record["talk"], record["recording"], record["channel"]) = (utterance.Talk, utterance.Recording, utterance.Channel);
        if (utterance.IsExcluded) record["excluded"] = true;
        return record;
    }

    private static JsonObject Segment(Utterance utterance, object id) => new()
    {
        ["id"] = id,
        ["start"] = utterance.Start,
        ["end"] = utterance.End,
        ["speaker"] = utterance.Speaker,
        ["text"] = utterance.Text,
        ["words"] = utterance.Details is null ? null : utterance.GetWords().Select(word =>
            new JsonObject { ["word"] = word.Word, ["start"] = word.Start, ["end"] = word.End, ["probability"] = word.Confidence }),
    };
}
