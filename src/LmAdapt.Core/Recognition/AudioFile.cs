namespace LmAdapt.Speech;

/// <summary>The audio of one utterance, whose id is the file's name without its extension.</summary>
internal sealed record AudioFile(string Id, string Path)
{
    private static readonly HashSet<string> Extensions =
        new([".wav", ".wave", ".flac", ".ogg", ".opus", ".mp3", ".m4a", ".sph", ".aiff", ".raw"], StringComparer.OrdinalIgnoreCase);

    /// <summary>The given files, whether they exist or not, and the audio files of the given folders.</summary>
    public static AudioFile[] Find(IEnumerable<string> paths)
    {
        AudioFile[] files = [.. paths.SelectMany(Files).Distinct().Select(file => new AudioFile(System.IO.Path.GetFileNameWithoutExtension(file), file))];
        if (files.Length == 0) throw new LmAdaptException("AudioNotFound", "No audio file was given. Check the path.");
        return files.GroupBy(file => file.Id).FirstOrDefault(same => same.Count() > 1) is { } twins
            ? throw new LmAdaptException(
                "DuplicateUtterance", $"{twins.First().Path} has the same name, and names become utterance ids. Rename one, or choose with a wildcard.", twins.Last().Path)
            : files;
    }

    public void RequireExists()
    {
        if (!File.Exists(Path)) throw new LmAdaptException("AudioNotFound", "The audio file does not exist. Check the path.", Path);
    }

    private static IEnumerable<string> Files(string path)
    {
        if (!Directory.Exists(path)) return [path];
        string[] audio = [.. InputPath.Files(path).Where(file => Extensions.Contains(System.IO.Path.GetExtension(file)))];
        return audio.Length > 0 ? audio : throw new LmAdaptException("AudioNotFound", "The folder holds no audio file. Check the path.", path);
    }
}
