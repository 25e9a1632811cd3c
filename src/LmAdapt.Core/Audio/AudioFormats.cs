namespace LmAdapt.Speech;

/// <summary>A kind of audio file.</summary>
/// <param name="Extensions">Its files' usual endings. They only choose a folder's files: content decides how a file is read.</param>
/// <param name="TryRead">Gives the sound as it is decoded, or null if the file is of another kind.</param>
internal sealed record AudioFormat(string Extensions, Func<AudioSource, IEnumerable<AudioBlock>?> TryRead);

/// <summary>The table of audio formats.</summary>
internal static class AudioFormats
{
    // ffmpeg takes whatever the others leave, so it comes last.
    private static readonly AudioFormat[] All =
    [
        new(".wav .wave .rf64", WaveFormat.TryRead),
        new(".opus", OpusFormat.TryRead),
        new(".ogg .oga", VorbisFormat.TryRead),
        new(".mp3 .mp2", Mp3Format.TryRead),
        new($"{FfmpegFormat.AudioExtensions} {FfmpegFormat.VideoExtensions}", FfmpegFormat.Read),
    ];

    private static readonly HashSet<string> Extensions =
        new(All.SelectMany(format => format.Extensions.Split(' ')), StringComparer.OrdinalIgnoreCase);

    public static bool HasAudioName(string path) => Extensions.Contains(Path.GetExtension(path));

    public static bool HasVideoName(string path) =>
        FfmpegFormat.VideoExtensions.Split(' ').Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<AudioBlock> Read(AudioSource source)
    {
        foreach (AudioFormat format in All)
        {
            source.Seek(0);
            if (format.TryRead(source) is { } blocks) return blocks;
        }

        throw new InvalidOperationException("The last format takes every file.");
    }
}
