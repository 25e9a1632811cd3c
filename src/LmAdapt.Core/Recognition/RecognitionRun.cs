using System.Collections.Concurrent;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>The utterances that were recognised, and why each of the others was not.</summary>
internal sealed record RecognitionResult(Transcript Transcript, IReadOnlyList<LmAdaptException> Failures);

/// <summary>One pass of a recogniser over some audio: its temporary files, and what has become of each clip.</summary>
internal sealed class RecognitionRun(AudioSet audio, string stage, Job job) : IDisposable
{
    private readonly ConcurrentDictionary<Clip, Utterance> finished = new();
    private readonly ConcurrentDictionary<Clip, LmAdaptException> failed = new();

    public AudioSet Audio => audio;

    /// <summary>The pass's name in the progress.</summary>
    public string Stage => stage;

    public Job Job => job;

    public ScratchFolder Scratch { get; } = new();

    /// <summary>Notes what was heard in a clip, with times from the clip's start.</summary>
    public void Finish(Clip clip, Utterance heard) => finished[clip] = clip.ToUtterance(heard);

    public void Fail(Clip clip, LmAdaptException error) => failed[clip] = clip.IsWhole ? error : Locate(clip, error);

    public string WriteModel(LanguageModel model, string name, ModelFormat format)
    {
        string path = Scratch.PathOf(name);
        ModelFile.Write(path, model, format, job);
        return path;
    }

    public string WriteLexicon(Lexicon lexicon)
    {
        string path = Scratch.PathOf("lexicon.dict");
        LexiconFile.Write(lexicon, path, LexiconFormat.Cmu, job);
        return path;
    }

    /// <summary>The results in the order of the audio. If nothing was recognised, the first failure is thrown.</summary>
    public RecognitionResult Result(string name)
    {
        ILookup<AudioFile, Clip> tried = finished.Keys.Concat(failed.Keys).OrderBy(clip => clip.Start).ToLookup(clip => clip.File);
        var utterances = new List<Utterance>();
        var failures = new List<LmAdaptException>();
        foreach (ClipReader reader in audio.Outcomes)
        {
            Clip[] clips = [.. tried[reader.File]];
            utterances.AddRange(Heard(reader, clips));
            failures.AddRange(clips.Where(failed.ContainsKey).Select(clip => failed[clip]));

            // Another program may have read a file that we cannot.
            if (reader.Failure is not null && !clips.Any(clip => clip.IsWhole)) failures.Add(reader.Failure);
        }

        return utterances.Count > 0 ? new(new(name, utterances), failures) : throw failures[0];
    }

    public void Dispose() => Scratch.Dispose();

    private static LmAdaptException Locate(Clip piece, LmAdaptException error)
    {
        double end = piece.Start + piece.Seconds;
        string stretch = FormattableString.Invariant($"The audio from {piece.Start:0} s to {end:0} s is left out.");
        string reason = error.Message.Replace(piece.File.Path + ": ", "");
        return new(error.Id, $"{stretch} {reason}", piece.File.Path, inner: error);
    }

    /// <summary>A file's utterances. Pieces without words are dropped, and a file without any is one empty utterance.</summary>
    private Utterance[] Heard(ClipReader reader, Clip[] clips)
    {
        Utterance[] spoken = [.. clips.Where(finished.ContainsKey).Select(clip => finished[clip]).Where(heard => heard.Words.Count > 0)];
        if (spoken.Length > 0) return spoken;

        bool hasFailed = clips.Length > 0 ? !clips.Any(finished.ContainsKey) : reader.Failure is not null;
        if (hasFailed) return [];
        if (clips.Length == 0) job.Warn($"{reader.File.Path}: The audio is silent. Check that the right input or track was recorded.");
        return [new Utterance(reader.File.Id, [])];
    }
}
