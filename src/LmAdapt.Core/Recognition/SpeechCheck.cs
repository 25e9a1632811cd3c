using LmAdapt.Text;
using static System.FormattableString;

namespace LmAdapt.Speech;

/// <summary>
/// Tells when a transcript is unlikely to be of speech that the recogniser knows. Recognisers make words of anything.
/// </summary>
internal static class SpeechCheck
{
    // People say over 100 words a minute.
    private const double FewestWordsPerMinute = 25;
    private const double LowestConfidence = 0.4;
    private const double ShortestJudgedSeconds = 8;
    private const string Causes = "The audio may be music or noise, or in another language than the acoustic model's.";

    public static void Warn(Transcript heard, AudioSet audio, Job job)
    {
        if (heard.WordCount == 0)
        {
            job.Warn($"The recogniser heard no word at all. Check that the audio holds speech. {Causes}");
            return;
        }

        ILookup<string, Utterance> byFile = heard.Utterances.ToLookup(utterance => utterance.Recording);
        string[] doubts = [.. audio.Outcomes.Select(file => Doubt(file, [.. byFile[file.File.Id]])).OfType<string>()];
        if (doubts.Length == 0) return;
        string others = doubts.Length > 1 ? Invariant($" The same holds for {doubts.Length - 1} more of the files.") : "";
        job.Warn($"{doubts[0]} {Causes}{others}");
    }

    /// <summary>For work that cannot go on without words.</summary>
    public static LmAdaptException NoSpeech(string path, AudioSet audio)
    {
        string cause = audio.Clips.Any() ? Causes : "The audio is silent.";
        return new("NoSpeech", $"No word was heard. {cause} Check that it holds speech.", path);
    }

    private static string? Doubt(ClipReader file, Utterance[] heard)
    {
        double seconds = file.Clips.Sum(clip => clip.Seconds);
        if (seconds < ShortestJudgedSeconds || heard.Length == 0) return null;

        int words = heard.Sum(utterance => utterance.Words.Count);
        if (words < FewestWordsPerMinute * seconds / 60)
        {
            return Invariant($"{file.File.Path}: Little speech was heard: {words} words in {seconds:0} seconds.");
        }

        double? confidence = heard.SelectMany(utterance => utterance.Details ?? []).Average(word => word.Confidence);
        return confidence < LowestConfidence
            ? Invariant($"{file.File.Path}: The recogniser is unsure of most words: their mean confidence is {confidence:0.00}.")
            : null;
    }
}
