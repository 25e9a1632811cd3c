using LmAdapt.Speech;
using LmAdapt.Tests.Input;

namespace LmAdapt.Tests.Audio;

/// <summary>ffmpeg writes the files, and its own decoding is the judge.</summary>
public sealed class AudioFormatTests : IDisposable
{
    // A rising tone on the left and another on the right, so that a shift in time or a lost channel shows.
    private const string Sweeps = "aevalsrc=0.4*sin(2*PI*(200+500*t)*t)|0.3*sin(2*PI*(900+300*t)*t):s=48000:d=2";

    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [NeedsTheory("ffmpeg")]
    [InlineData("a.wav", "-c:a pcm_u8 -ar 16000", 100)]
    [InlineData("a.wav", "-c:a pcm_s24le -ar 44100", 60)]
    [InlineData("a.wav", "-c:a pcm_s32le -ar 96000 -rf64 always", 60)]
    [InlineData("a.wav", "-c:a pcm_f32le -ar 11025", 60)]
    [InlineData("a.wav", "-c:a pcm_f64le -ar 16000", 100)]
    [InlineData("a.wav", "-c:a pcm_alaw -ar 16000", 100)]
    [InlineData("a.wav", "-c:a pcm_mulaw -ar 16000", 100)]
    [InlineData("a.wav", "-c:a adpcm_ms -ar 16000", 60)]
    [InlineData("a.mp3", "-ar 44100", 55)]
    [InlineData("a.mp3", "-ar 48000 -q:a 4 -joint_stereo 0", 55)]
    [InlineData("a.mp3", "-ar 22050 -b:a 48k", 55)]
    [InlineData("a.mp3", "-ar 16000 -ac 1", 55)]
    [InlineData("a.mp3", "-ar 8000 -ac 1", 55)]
    [InlineData("a.mp3", "-ar 11025", 55)]
    [InlineData("a.mp2", "-ar 44100", 40)]
    [InlineData("mp3.wav", "-ar 44100 -f mp3", 55)]
    [InlineData("a.ogg", "-c:a libvorbis -ar 44100", 55)]
    [InlineData("a.ogg", "-c:a libvorbis -ar 16000 -ac 1", 55)]
    [InlineData("a.opus", "-c:a libopus", 35)]
    [InlineData("a.ogg", "-c:a libopus -ac 1 -b:a 64k", 35)]
    [InlineData("a.flac", "-ar 44100", 60)]
    [InlineData("a.m4a", "-ar 44100", 60)]
    public void A_file_gives_the_samples_that_ffmpeg_gets(string name, string options, int decibels)
    {
        string path = Encode(name, options);
        Outside.Run("ffmpeg", "-v", "error", "-i", path, "-af", "aresample=16000:osf=flt:rematrix_maxval=1:ochl=mono", "-f", "f32le", folder["raw"]);
        byte[] raw = File.ReadAllBytes(folder["raw"]);
        float[] expected = [.. Enumerable.Range(0, raw.Length / 4).Select(i => BitConverter.ToSingle(raw, 4 * i))];

        float[] actual = Read(path);

        // An MP3 file's last frame is padded.
        Assert.InRange(actual.Length - expected.Length, -2, options.Contains("opus") || name.EndsWith("opus", StringComparison.Ordinal) ? 0 : 1200);
        Assert.InRange(Sound.Agreement(expected, actual), decibels, 1000);
        Assert.Empty(warnings);
    }

    [NeedsTheory("ffmpeg")]
    [InlineData("a.mp3")]
    [InlineData("a.ogg")]
    [InlineData("a.opus")]
    public void Files_joined_end_to_end_are_read_whole(string name)
    {
        byte[] first = File.ReadAllBytes(Encode(name, "-ar 48000"));
        byte[] second = File.ReadAllBytes(Encode(name, "-ar 24000 -ac 1"));
        Assert.InRange(Read(folder.Write(name, [.. first, .. second])).Length, 4 * Sound.Rate, 4.1 * Sound.Rate);
        Assert.Empty(warnings);
    }

    [NeedsTheory("ffmpeg")]
    [InlineData("a.wav", "")]
    [InlineData("a.mp3", "")]
    [InlineData("a.ogg", "-page_duration 100000 -q:a 10")]
    [InlineData("a.opus", "-page_duration 100000")]
    [InlineData("a.flac", "")]
    public void A_cut_file_gives_what_it_holds_and_a_warning(string name, string options)
    {
        byte[] whole = File.ReadAllBytes(Encode(name, options));
        float[] samples = Read(folder.Write(name, [.. whole.Take(whole.Length * 3 / 4)]));
        Assert.InRange(samples.Length, 0.8 * Sound.Rate, 1.7 * Sound.Rate);
        Assert.Contains("cut short", Assert.Single(warnings));
    }

    [NeedsTheory("ffmpeg")]
    [InlineData("a.ogg")]
    [InlineData("a.opus")]
    public void An_Ogg_file_that_stops_after_a_whole_page_is_not_called_cut(string name)
    {
        byte[] whole = File.ReadAllBytes(Encode(name, "-page_duration 100000"));
        int lastPage = whole.AsSpan().LastIndexOf("OggS"u8);

        float[] samples = Read(folder.Write(name, [.. whole.Take(lastPage)]));
        Assert.InRange(samples.Length, 1.7 * Sound.Rate, 2.1 * Sound.Rate);
        Assert.Empty(warnings);

        Read(folder.Write(name, [.. whole.Take(lastPage + 3)]));
        Assert.Contains("cut short", Assert.Single(warnings));
    }

    [NeedsTheory("ffmpeg")]
    [InlineData("a.wav", "-t 0.1")]
    [InlineData("a.mp3", "-t 0.3")]
    [InlineData("a.ogg", "-t 0.3 -page_duration 50000")]
    [InlineData("a.opus", "-t 0.3 -page_duration 50000")]
    public void Mutated_files_are_read_or_refused_with_a_reason(string name, string options)
    {
        byte[] original = File.ReadAllBytes(Encode(name, options));
        var random = new SeededRandom(7);
        int read = 0;
        for (int round = 0; round < 25; round++)
        {
            string path = folder.Write(name, Mutator.Mutate(original, random));
            try
            {
                Assert.DoesNotContain(Read(path), sample => float.IsNaN(sample) || float.IsInfinity(sample));
                read++;
            }
            catch (LmAdaptException error)
            {
                Assert.Equal(path, error.Path);
            }
        }

        Assert.NotEqual(0, read);
    }

    [NeedsFact("ffmpeg")]
    public void A_video_gives_its_sound_in_its_own_time_or_says_that_it_has_none()
    {
        string[] picture = ["-v", "error", "-f", "lavfi", "-i", "color=s=16x16:d=3:r=2"];
        string[] lateSound = ["-itsoffset", "1", "-f", "lavfi", "-i", Sweeps];
        Outside.Run("ffmpeg", [.. picture, .. lateSound, "-c:v", "mpeg4", "-c:a", "flac", folder["talk.mkv"]]);
        Outside.Run("ffmpeg", [.. picture, "-c:v", "mpeg4", folder["mute.mkv"]]);

        Assert.InRange(Array.FindIndex(Read(folder["talk.mkv"]), sample => Math.Abs(sample) > 0.1), 0.99 * Sound.Rate, 1.01 * Sound.Rate);
        Assert.Contains("no audio track", Assert.Throws<LmAdaptException>(() => Read(folder["mute.mkv"])).Message);
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(0x7FFFF000u)]
    [InlineData(uint.MaxValue)]
    public void A_wave_file_that_was_streamed_is_read_to_its_end(uint declared)
    {
        byte[] wave = Sound.Wave(Sound.Tone(440, 0.1));
        BitConverter.GetBytes(declared).CopyTo(wave, 40);
        Assert.Equal(1600, Read(folder.Write("a.wav", wave)).Length);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Samples_beyond_the_declared_length_are_used_with_a_warning()
    {
        byte[] wave = Sound.Wave(Sound.Tone(440, 2));
        BitConverter.GetBytes(3200).CopyTo(wave, 40);
        Assert.Equal(32000, Read(folder.Write("a.wav", wave)).Length);
        Assert.Contains("beyond the length", Assert.Single(warnings));
    }

    [NeedsFact("ffmpeg")]
    public void Channels_of_opposite_sign_do_not_cancel()
    {
        float[] left = Read(Encode("left.wav", "-af pan=mono|c0=c0"));
        Assert.InRange(Sound.Agreement(left, Read(Encode("both.wav", "-af pan=stereo|c0=c0|c1=-1*c0"))), 60, 1000);
    }

    [Fact]
    public void Other_chunks_are_no_samples()
    {
        byte[] format = [.. Sound.Wave([]).Take(36)];
        byte[] wave = [.. format, .. "LIST\u0003\0\0\0odd\0data\u0004\0\0\0"u8, 0, 0x40, 0, 0xC0, .. "note\0\0\0\0"u8];
        Assert.Equal([0.5f, -0.5f], Read(folder.Write("a.wav", wave)));
    }

    [Fact]
    public void Files_without_sound_are_named()
    {
        Assert.Equal("EmptyAudio", Refusal([]));
        Assert.Equal("EmptyAudio", Refusal(Sound.Wave([])));
        Assert.Equal("DamagedAudio", Refusal([.. Sound.Wave([]).Take(24)]));
        Assert.Equal("DamagedAudio", Refusal(Sound.Wave([0.1f], rate: 1)));
        Assert.Equal("WrongAudioFormat", Refusal([.. "These are only words."u8]));

        string Refusal(byte[] content) => Assert.Throws<LmAdaptException>(() => Read(folder.Write("a.wav", content))).Id;
    }

    private float[] Read(string path) => AudioReader.ReadAll(path, Sound.Rate, new Job { OnWarning = warnings.Add });

    private string Encode(string name, string options)
    {
        string[] chosen = options.Split([' '], StringSplitOptions.RemoveEmptyEntries);
        Outside.Run("ffmpeg", ["-v", "error", "-y", "-f", "lavfi", "-i", Sweeps, .. chosen, folder[name]]);
        return folder[name];
    }
}
