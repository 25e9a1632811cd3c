using System.Collections.Concurrent;

namespace LmAdapt.Speech;

/// <summary>The files of one recognition. They are read and cut once, however many passes decode them.</summary>
internal sealed class AudioSet(IReadOnlyList<AudioFile> files) : IDisposable
{
    private readonly ConcurrentDictionary<Clip, string> waves = new();

    public IReadOnlyList<AudioFile> Files => files;

    /// <summary>Null leaves every file whole.</summary>
    public PauseCutter? Cutter { get; init; } = PauseCutter.Default;

    /// <summary>Whether more passes may follow the first, so that a recogniser should keep what they can share.</summary>
    public bool IsDecodedAgain { get; set; }

    public ScratchFolder Scratch { get; } = new();

    /// <summary>What became of each file, in their order; nothing before <see cref="Read"/>.</summary>
    public IReadOnlyList<ClipReader> Outcomes { get; private set; } = [];

    public bool IsRead => Outcomes.Count > 0;

    public IEnumerable<Clip> Clips => Outcomes.SelectMany(reader => reader.Clips);

    /// <summary>
    /// Gives each clip's samples to <paramref name="take"/>, on all threads, and holds no more than the clips in hand.
    /// </summary>
    public void Read(int sampleRate, string stage, Job job, Action<Clip, float[]> take)
    {
        HashSet<string> ids = [.. files.Select(file => file.Id)];
        var progress = new SharedProgress(stage, files.Sum(Bytes), job);
        ClipReader[] readers = [.. files.Select(NewReader)];
        int claimed = -1;
        try
        {
            job.OnThreads(job.Threads, (_, stopped) =>
            {
                // A thread takes files of its own while there are any, and then helps with those that are still open.
                for (int next = Interlocked.Increment(ref claimed); next < readers.Length; next = Interlocked.Increment(ref claimed))
                {
                    Drain(readers[next], stopped);
                }

                foreach (ClipReader reader in readers) Drain(reader, stopped);
            });
        }
        finally
        {
            foreach (ClipReader reader in readers) reader.Dispose();
        }

        Outcomes = readers;

        ClipReader NewReader(AudioFile file)
        {
            long bytes = Bytes(file);
            return new(file, ids, Cutter, sampleRate, job) { OnAdvance = share => progress.Add(share * bytes) };
        }

        void Drain(ClipReader reader, Func<bool> stopped)
        {
            while (!stopped() && reader.Next() is { } next) take(next.Clip, next.Samples);
        }
    }

    /// <summary>
    /// Saves the chosen clips as 16-bit WAV, for recognisers that are programs, unless an earlier pass has done so.
    /// </summary>
    public void SaveWaves(int sampleRate, Func<Clip, bool> isChosen, Job job)
    {
        if (IsRead) return;
        Read(sampleRate, "Reading the audio", job, (clip, samples) =>
        {
            if (!isChosen(clip)) return;
            waves[clip] = Scratch.NewPath() + ".wav";
            using FileStream file = File.Create(waves[clip]);
            WaveFormat.Write(file, samples, sampleRate);
        });
    }

    /// <summary>The file that <see cref="SaveWaves"/> made.</summary>
    public string WaveOf(Clip clip) => waves[clip];

    public void Dispose() => Scratch.Dispose();

    private static long Bytes(AudioFile file) => File.Exists(file.Path) ? new FileInfo(file.Path).Length : 0;
}
