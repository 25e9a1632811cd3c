using System.Collections.Concurrent;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>The utterances that were recognised, and why each of the others was not.</summary>
internal sealed record RecognitionResult(Transcript Transcript, IReadOnlyList<LmAdaptException> Failures);

/// <summary>One pass of a recogniser over some audio: its temporary folder, its progress, and what has become of each utterance.</summary>
internal sealed class RecognitionRun(IReadOnlyList<AudioFile> audio, string stage, Job job) : IDisposable
{
    private readonly ConcurrentDictionary<string, IReadOnlyList<Utterance>> finished = new();
    private readonly ConcurrentDictionary<string, LmAdaptException> failed = new();
    private int steps;

    public IReadOnlyList<AudioFile> Audio { get; } = audio;

    public Job Job { get; } = job;

    public string Folder { get; } = Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), "lmadapt-decode-" + Guid.NewGuid().ToString("N"))).FullName;

    public string NewFolder() => Directory.CreateDirectory(Path.Combine(Folder, Guid.NewGuid().ToString("N"))).FullName;

    /// <summary>Counts an utterance in the progress. It never throws, so a reader of a program's output may call it.</summary>
    public void Step() => Job.OnProgress?.Invoke(stage, Math.Min(1, (double)Interlocked.Increment(ref steps) / Audio.Count));

    public void Finish(AudioFile file, params Utterance[] utterances) => finished[file.Id] = utterances;

    public void Fail(AudioFile file, LmAdaptException error) => failed[file.Id] = error;

    /// <summary>Does some work for one utterance. If the input is at fault, that utterance fails and the others go on.</summary>
    public bool Try(AudioFile file, Action work)
    {
        try
        {
            file.RequireExists();
            work();
            return true;
        }
        catch (LmAdaptException error)
        {
            Fail(file, error);
            return false;
        }
    }

    /// <summary>The results in the order of the audio. If nothing was recognised, the first failure is thrown.</summary>
    public RecognitionResult Result(string name)
    {
        LmAdaptException[] failures = [.. Audio.Where(file => failed.ContainsKey(file.Id)).Select(file => failed[file.Id])];
        if (finished.IsEmpty) throw failures[0];
        return new(new(name, Audio.Where(file => finished.ContainsKey(file.Id)).SelectMany(file => finished[file.Id])), failures);
    }

    public void Dispose()
    {
        try
        {
            Directory.Delete(Folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Job.Warn($"{Folder}: The temporary folder could not be removed. {error.Message}");
        }
    }
}
