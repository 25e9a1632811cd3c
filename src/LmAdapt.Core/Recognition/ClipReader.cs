namespace LmAdapt.Speech;

/// <summary>One file's way from bytes to clips. Several threads may take clips from it.</summary>
/// <param name="takenIds">The ids of all the files, which a piece must not get.</param>
internal sealed class ClipReader(AudioFile file, HashSet<string> takenIds, PauseCutter? cutter, int sampleRate, Job job) : IDisposable
{
    private readonly List<Clip> clips = [];
    private IEnumerator<AudioPiece>? pieces;
    private bool hasEnded;

    public AudioFile File => file;

    /// <summary>The clips that hold any sound, in their order.</summary>
    public IReadOnlyList<Clip> Clips => clips;

    /// <summary>The length of what has been read.</summary>
    public double Seconds { get; private set; }

    public LmAdaptException? Failure { get; private set; }

    /// <summary>Gets the share of the file that each step of reading adds.</summary>
    public Action<double>? OnAdvance { get; init; }

    /// <summary>The next clip that holds any sound; null at the end of the file, or after a failure.</summary>
    public (Clip Clip, float[] Samples)? Next()
    {
        lock (clips)
        {
            while (NextPiece() is { } piece)
            {
                Seconds = piece.Start + piece.Seconds;
                if (piece.IsSilent) continue;
                Loudness.LowerIfBeyondScale(piece.Samples);
                var clip = new Clip(piece.IsWhole ? file.Id : NextId(), file, piece.Start, piece.Seconds, piece.IsWhole);
                clips.Add(clip);
                return (clip, piece.Samples);
            }

            return null;
        }
    }

    public void Dispose()
    {
        hasEnded = true;
        pieces?.Dispose();
        pieces = null;
    }

    private AudioPiece? NextPiece()
    {
        if (hasEnded) return null;
        try
        {
            pieces ??= Pieces().GetEnumerator();
            if (pieces.MoveNext()) return pieces.Current;
        }
        catch (LmAdaptException error)
        {
            Failure = error;
        }

        Dispose();
        return null;
    }

    private IEnumerable<AudioPiece> Pieces()
    {
        file.RequireExists();
        if (cutter is null) return [new(AudioReader.ReadAll(file.Path, sampleRate, job), sampleRate, 0, IsWhole: true)];

        double reported = 0;
        return cutter.Cut(AudioReader.Read(file.Path, sampleRate, job, Report), sampleRate);

        void Report(double share)
        {
            if (share <= reported) return;
            OnAdvance?.Invoke(share - reported);
            reported = share;
        }
    }

    private string NextId()
    {
        string id = FormattableString.Invariant($"{file.Id}-{clips.Count + 1:0000}");
        while (takenIds.Contains(id)) id += "-1";
        return id;
    }
}
