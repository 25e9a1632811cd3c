using System.Text.RegularExpressions;

namespace LmAdapt.Speech;

/// <summary>
/// A clip as another program gets it: under an id and a path that no program reads as an option or as two fields.
/// </summary>
internal sealed record DecoderInput(Clip Clip, string Id, string Path)
{
    private static readonly Regex Unsafe = new(@"^[-+]|[^\w.+-]", RegexOptions.CultureInvariant);

    /// <summary>What a program may call this clip in its output.</summary>
    public string[] Names => [Id, Path, System.IO.Path.GetFileName(Path), AudioFile.IdOf(Path)];

    /// <summary>
    /// Short files as they are, and the pieces of long ones as WAV. A file that we cannot read is given as it is, since the program
    /// may know its format.
    /// </summary>
    public static DecoderInput[] Prepare(DecoderArguments arguments, RecognitionRun run)
    {
        run.Audio.SaveWaves(AudioReader.SpeechRate, clip => !clip.IsWhole, run.Job);
        Clip[] clips = [.. run.Audio.Outcomes.SelectMany(ClipsOf)];
        HashSet<string> taken = [.. clips.Select(clip => clip.Id)];
        return [.. clips.Select(Prepare)];

        DecoderInput Prepare(Clip clip)
        {
            string id = SafeId(clip.Id, taken);
            string path = clip.IsWhole ? System.IO.Path.GetFullPath(clip.File.Path) : run.Audio.WaveOf(clip);
            bool breaksList = id != clip.Id || (arguments.Uses("scp") && path.Any(char.IsWhiteSpace));
            if (clip.IsWhole && (arguments.Uses("audio") || !breaksList)) return new(clip, id, path);

            // The copy is named after its id, because programs name their results after their input.
            string copy = System.IO.Path.Combine(run.Scratch.NewFolder(), id + Unsafe.Replace(System.IO.Path.GetExtension(path), "_"));
            File.Copy(path, copy);
            File.SetAttributes(copy, FileAttributes.Normal);
            return new(clip, id, copy);
        }
    }

    private static IEnumerable<Clip> ClipsOf(ClipReader reader)
    {
        bool isGivenWhole = reader.Clips.Count == 0 && reader.Seconds <= PauseCutter.LongestClipSeconds && File.Exists(reader.File.Path);
        return isGivenWhole ? [new Clip(reader.File.Id, reader.File, 0, reader.Seconds, IsWhole: true)] : reader.Clips;
    }

    private static string SafeId(string id, HashSet<string> taken)
    {
        string safe = id.Length == 0 ? "_" : Unsafe.Replace(id, "_");
        if (safe == id) return id;
        while (!taken.Add(safe)) safe += "_";
        return safe;
    }
}
