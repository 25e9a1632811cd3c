using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Tells utterance ids from words, and makes ids of audio files' names.</summary>
internal static class UtteranceIds
{
    // spk1-0001 and clip_7.wav; utt12; BAC009S0764W0121 and 4T0C0201.
    private static readonly Regex Shape = new(
        @"^(?=.*[0-9])(?:.*[A-Za-z0-9][-_][A-Za-z0-9].*|[A-Za-z]{2,}[0-9]+|(?=.*[A-Za-z].*[0-9])(?=(?:[A-Za-z]*[0-9]){4})[A-Za-z0-9]+)$");

    private static readonly Regex AudioExtension = new(
        @"\.(?:wav|flac|mp3|ogg|opus|m4a|mp4|aac|sph|webm|raw|pcm)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>Whether the field is shaped as ids are and as few words are.</summary>
    public static bool LooksLikeId(string field)
    {
        const int Longest = 300;
        return field.Length <= Longest && (Shape.IsMatch(field) || IsAudioFile(field));
    }

    public static bool IsAudioFile(string field) => AudioExtension.Match(field) is { Success: true, Index: > 0 };

    /// <summary>Prose may end in "(1999)" or begin with "covid-19", but not on every line and each time differently.</summary>
    public static bool AreDistinct(IEnumerable<string> fields, Func<string, bool> fits)
    {
        var seen = new HashSet<string>();
        return fields.All(field => fits(field) && seen.Add(field));
    }

    /// <summary>A file's name without folders and extension, whichever system wrote the path.</summary>
    public static string OfAudio(string path)
    {
        string name = path.Substring(path.LastIndexOfAny(['/', '\\']) + 1);
        int dot = name.LastIndexOf('.');
        return dot > 0 ? name.Substring(0, dot) : name;
    }

    /// <summary>An id as one field of a line.</summary>
    public static string AsField(string id) => string.Join("_", Utterance.Split(id.Replace('(', ' ').Replace(')', ' ')));
}
