namespace LmAdapt.Speech;

/// <summary>A file to recognise. Its id is its name without the extension.</summary>
internal sealed record AudioFile(string Id, string Path)
{
    /// <summary>The given files, whether they exist or not, and the audio files of the given folders.</summary>
    public static AudioFile[] Find(IEnumerable<string> paths)
    {
        AudioFile[] files = [.. paths.SelectMany(Files).Distinct().Select(file => new AudioFile(IdOf(file), file))];
        if (files.Length == 0) throw new LmAdaptException("AudioNotFound", "No audio file was given. Check the path.");
        if (files.GroupBy(file => file.Id).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new LmAdaptException(
                "DuplicateUtterance",
                $"{twins.First().Path} has the same name, and names become utterance ids. Rename one, or choose with a wildcard.",
                twins.Last().Path);
        }

        return files;
    }

    /// <summary>A folder's audio and video at any depth, without a video whose sound lies beside it under the same name.</summary>
    public static string[] InFolder(string folder)
    {
        string[] files = [.. InputPath.Files(folder).Where(AudioFormats.HasAudioName)];
        if (files.Length == 0) throw new LmAdaptException("AudioNotFound", "The folder holds no audio file. Check the path.", folder);

        HashSet<string> sounds = [.. files.Where(file => !AudioFormats.HasVideoName(file)).Select(IdOf)];
        return [.. files.Where(file => !AudioFormats.HasVideoName(file) || !sounds.Contains(IdOf(file)))];
    }

    public static string IdOf(string path) => System.IO.Path.GetFileNameWithoutExtension(path);

    public void RequireExists()
    {
        if (!File.Exists(Path)) throw new LmAdaptException("AudioNotFound", "The audio file does not exist. Check the path.", Path);
    }

    private static string[] Files(string path) => Directory.Exists(path) ? InFolder(path) : [path];
}
