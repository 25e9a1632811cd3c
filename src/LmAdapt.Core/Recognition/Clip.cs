using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>What a recogniser decodes as one utterance: a short file, or a piece of a long one.</summary>
/// <param name="Start">Seconds from the start of the file.</param>
internal sealed record Clip(string Id, AudioFile File, double Start, double Seconds, bool IsWhole)
{
    /// <summary>The utterance of these words, whose times are moved from the clip's start to the file's.</summary>
    public Utterance ToUtterance(Utterance heard)
    {
        var empty = new Utterance(Id, []);
        if (IsWhole) return (empty with { Start = heard.Start, End = heard.End }).WithWords([.. heard.DetailedWords()]);

        Utterance piece = empty with
        {
            Talk = File.Id,
            Recording = File.Id,
            Start = heard.Start ?? 0,
            End = heard.End ?? Seconds,
        };
        return Delay(piece.WithWords([.. heard.DetailedWords()]), Start);
    }

    /// <summary>The same utterance, so many seconds later.</summary>
    public static Utterance Delay(Utterance utterance, double seconds)
    {
        return utterance with
        {
            Start = Later(utterance.Start),
            End = Later(utterance.End),
            Details = utterance.Details?.Select(word => word with { Start = Later(word.Start), End = Later(word.End) }).ToArray(),
        };

        double? Later(double? time) => time is null ? null : Math.Round(time.Value + seconds, 3);
    }
}
