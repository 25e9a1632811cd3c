using System.Text;
using static System.FormattableString;

namespace LmAdapt.Speech;

/// <summary>Where a WAV file keeps its samples, once it is known to be 16-bit mono at the wanted rate.</summary>
internal readonly record struct WaveFile(string Path, long Offset, long Bytes)
{
    private const int Pcm = 1, Extensible = 0xFFFE;

    public static WaveFile Open(string path, int sampleRate)
    {
        using var reader = new BinaryReader(InputPath.OpenRead(path));
        Stream file = reader.BaseStream;
        string cure = Invariant($"Convert it: sox in{System.IO.Path.GetExtension(path)} -r {sampleRate} -c 1 -b 16 -e signed out.wav");
        if (file.Length < 12 || Tag() != "RIFF" || file.Seek(4, SeekOrigin.Current) < 0 || Tag() != "WAVE")
        {
            throw new LmAdaptException("WrongAudioFormat", $"PocketSphinx needs WAV audio, and this is not. {cure}", path);
        }

        for (bool hasFormat = false; file.Position + 8 <= file.Length;)
        {
            string tag = Tag();
            // A program that writes to a pipe cannot know the length, and declares too much.
            long bytes = Math.Min(reader.ReadUInt32(), file.Length - file.Position), start = file.Position;
            if (tag == "data" && hasFormat && bytes >= 2) return new(path, start, bytes & ~1L);
            if (tag == "fmt " && bytes >= 16)
            {
                CheckFormat(reader.ReadBytes((int)Math.Min(bytes, 26)), sampleRate, cure, path);
                hasFormat = true;
            }

            file.Position = start + bytes + (bytes & 1);
        }

        throw new LmAdaptException("EmptyAudio", "The WAV file holds no samples. Record or copy it again.", path);

        string Tag() => Encoding.ASCII.GetString(reader.ReadBytes(4));
    }

    /// <summary>Writes the samples alone. PocketSphinx skips a header of a fixed length, and WAV headers vary.</summary>
    public void CopySamples(string target)
    {
        using FileStream source = InputPath.OpenRead(Path), samples = File.Create(target);
        source.Position = Offset;
        source.CopyTo(samples);
        samples.SetLength(Bytes);
    }

    private static void CheckFormat(byte[] format, int sampleRate, string cure, string path)
    {
        int coding = BitConverter.ToUInt16(format, 0), channels = BitConverter.ToUInt16(format, 2), bits = BitConverter.ToUInt16(format, 14);
        uint rate = BitConverter.ToUInt32(format, 4);
        if (coding == Extensible && format.Length == 26) coding = BitConverter.ToUInt16(format, 24);
        if (rate != sampleRate)
        {
            throw new LmAdaptException("WrongSampleRate", Invariant($"The sample rate is {rate} Hz, and the acoustic model needs {sampleRate} Hz. {cure}"), path);
        }

        if (channels != 1) throw new LmAdaptException("WrongAudioFormat", Invariant($"The audio has {channels} channels, and PocketSphinx needs mono. {cure}"), path);
        if (coding != Pcm || bits != 16) throw new LmAdaptException("WrongAudioFormat", $"The samples are not 16-bit integers, which PocketSphinx needs. {cure}", path);
    }
}
