using System.Globalization;
using System.Text.RegularExpressions;

namespace LmAdapt.Speech;

/// <summary>Any other audio or video file, through ffmpeg. Its first audio track is used.</summary>
internal sealed class FfmpegFormat(AudioSource source)
{
    public const string AudioExtensions = ".flac .m4a .m4b .aac .wma .amr .aif .aiff .au .caf .sph .w64 .mka .weba .spx .raw";
    public const string VideoExtensions = ".mp4 .m4v .mov .mkv .webm .avi .wmv .mpg .mpeg .mts .flv .3gp .ogv";

    private const string ProgramName = "ffmpeg";
    private const int BlockSamples = 1 << 13;

    private static readonly Regex Duration = new(@"Duration: (\d+:\d\d:\d\d)", RegexOptions.CultureInvariant);
    private static readonly Regex Complaint = new(@"\[(?:error|fatal)\] (.+)", RegexOptions.CultureInvariant);

    private volatile string? complaint;
    private volatile int seconds;

    public static bool IsInstalled => ChildProcess.Find(ProgramName) is not null;

    public static IEnumerable<AudioBlock> Read(AudioSource source)
    {
        string program = ChildProcess.Find(ProgramName) ?? throw new LmAdaptException(
            "WrongAudioFormat",
            "This is not plain WAV, MP3, Ogg Vorbis or Opus, or it is damaged. For other audio and for video, put ffmpeg on the PATH.",
            source.Path);
        return new FfmpegFormat(source).Run(program);
    }

    private IEnumerable<AudioBlock> Run(string program)
    {
        using ChildProcess ffmpeg = ChildProcess.Start(program, Arguments(), null, Note, source.Job);
        var coding = new WaveCoding(WaveCoding.Floats, 1, source.WantedRate, sizeof(float));
        var bytes = new byte[BlockSamples * sizeof(float)];
        var samples = new float[BlockSamples];
        long total = 0;
        int count;
        do
        {
            int read = ffmpeg.ReadOutput(bytes);
            count = coding.Decode(bytes.AsSpan(0, read), samples);
            total += count;
            source.ReportedShare = seconds > 0 ? (double)total / source.WantedRate / seconds : 0;
            yield return new(samples.AsMemory(0, count), source.WantedRate);
        }
        while (count == BlockSamples);

        bool hasFailed = ffmpeg.Wait() != 0;
        if (hasFailed && total == 0) throw Unreadable();
        if (hasFailed || complaint is not null)
        {
            source.Job.Warn($"{source.Path}: The file is damaged or cut short, so words may be missing. ffmpeg says: {complaint}");
        }
    }

    private string[] Arguments() =>
    [
        "-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info",

        // A playlist may name web addresses, and a file's own name may look like one. Neither is fetched.
        "-protocol_whitelist", "file", "-i", "file:" + Path.GetFullPath(source.Path),
        "-map", "0:a:0",

        // Gaps in the track become silence, so that the times are those of the video.
        "-af", "aresample=async=1:first_pts=0:rematrix_maxval=1",
        "-ac", "1", "-ar", source.WantedRate.ToString(CultureInfo.InvariantCulture), "-f", "f32le", "pipe:1",
    ];

    private void Note(string line)
    {
        if (Complaint.Match(line) is { Success: true } error) complaint ??= error.Groups[1].Value;
        if (TimeSpan.TryParse(Duration.Match(line).Groups[1].Value, CultureInfo.InvariantCulture, out TimeSpan length))
        {
            seconds = (int)length.TotalSeconds;
        }
    }

    private LmAdaptException Unreadable()
    {
        bool hasNoTrack = complaint is not null && complaint.Contains("matches no streams");
        string message = hasNoTrack
            ? "The file has no audio track. Give a recording with sound."
            : $"This is no audio or video file, or it is damaged. Check that it plays. ffmpeg says: {complaint}";
        return new("WrongAudioFormat", message, source.Path);
    }
}
