using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Tells a transcript's format from its name and its first lines.</summary>
internal static class TranscriptDetector
{
    /// <summary>Enough lines to pass a header of comments.</summary>
    public const int HeadLines = 64;

    private const string Time = @"\d+(?:\.\d*)?";

    private static readonly Regex Compression = new(@"\.(?:gz|bz2|xz|zst)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    private static readonly Regex Ctm = new($@"^\S+\s+\S+\s+\d+\.\d+\s+{Time}\s+\S+(?:\s+\S+){{0,3}}$");
    private static readonly Regex Stm = new($@"^\S+\s+\S+\s+\S+\s+\d+\.\d+\s+{Time}(?:\s|$)");
    private static readonly Regex Trn = new(@"\(([^\s()]+)(?: -?\d+)?\)$", RegexOptions.RightToLeft);
    private static readonly Regex KaldiId = new(@"^(?=\S*\d)(?:\S*[A-Za-z0-9][-_][A-Za-z0-9]\S*|[A-Za-z]{2,}\d+)(?=\s|$)");
    private static readonly Regex JsonStart = new("""^(?:\[\s*)?\{\s*"(?:[^"\\]|\\.)*"\s*:""");

    private static readonly Dictionary<string, TranscriptFormat> Extensions = new(StringComparer.OrdinalIgnoreCase)
    {
        [".txt"] = TranscriptFormat.Text,
        [".trn"] = TranscriptFormat.Trn,
        [".ctm"] = TranscriptFormat.Ctm,
        [".stm"] = TranscriptFormat.Stm,
        [".kaldi"] = TranscriptFormat.Kaldi,
        [".srt"] = TranscriptFormat.Srt,
        [".sbv"] = TranscriptFormat.Srt,
        [".vtt"] = TranscriptFormat.Vtt,
        [".json"] = TranscriptFormat.Whisper,
        [".jsonl"] = TranscriptFormat.JsonLines,
        [".ndjson"] = TranscriptFormat.JsonLines,
    };

    public static TranscriptFormat Detect(string path, IReadOnlyList<TextLine> head)
    {
        string[] lines = [.. head.Take(HeadLines).Select(line => line.Text.Trim()).Where(line => line.Length > 0 && !NistReader.IsComment(line))];
        TranscriptFormat named = FromName(path);
        // Kaldi's file has no extension to vouch for it, and .json is used for JSON Lines too.
        if (named == TranscriptFormat.Kaldi && Path.GetFileName(path).StartsWith("text", StringComparison.Ordinal))
        {
            return HaveIds(lines.Select(line => Utterance.Split(line)[0])) ? named : FromContent(lines);
        }

        if (named == TranscriptFormat.Whisper) return AreJsonLines(lines) ? TranscriptFormat.JsonLines : named;
        return named is TranscriptFormat.Auto or TranscriptFormat.Text ? FromContent(lines) : named;
    }

    /// <summary>The format that a file's name stands for, or <see cref="TranscriptFormat.Auto"/>.</summary>
    public static TranscriptFormat FromName(string path)
    {
        string name = Compression.Replace(Path.GetFileName(path), "");
        return name == "text" ? TranscriptFormat.Kaldi : Extensions.GetValueOrDefault(Path.GetExtension(name));
    }

    public static string Extension(TranscriptFormat format) => Extensions.First(pair => pair.Value == format).Key;

    /// <summary>The talk that a file holds: its name without the extension.</summary>
    public static string TalkOf(string path) => Path.GetFileNameWithoutExtension(Compression.Replace(Path.GetFileName(path), ""));

    private static TranscriptFormat FromContent(string[] lines)
    {
        if (lines.Length == 0) return TranscriptFormat.Text;
        if (lines[0].StartsWith("WEBVTT", StringComparison.Ordinal)) return TranscriptFormat.Vtt;
        if (lines.Take(2).Any(SubtitleReader.IsTiming)) return TranscriptFormat.Srt;
        if (JsonStart.IsMatch(string.Concat(lines.Take(3)))) return AreJsonLines(lines) ? TranscriptFormat.JsonLines : TranscriptFormat.Whisper;
        if (lines.All(Ctm.IsMatch)) return TranscriptFormat.Ctm;
        if (lines.All(Stm.IsMatch)) return TranscriptFormat.Stm;
        // Prose may end in "(1999)" or begin with "covid-19", but not on every line and each time differently.
        if (HaveIds(lines.Select(line => Trn.Match(line).Groups[1].Value)) && (lines.Length > 1 || KaldiId.IsMatch(Trn.Match(lines[0]).Groups[1].Value)))
        {
            return TranscriptFormat.Trn;
        }

        return lines.Length > 1 && HaveIds(lines.Select(line => KaldiId.Match(line).Value)) ? TranscriptFormat.Kaldi : TranscriptFormat.Text;
    }

    private static bool AreJsonLines(string[] lines) => lines.Length > 1 && lines.Take(2).All(line => line[0] == '{' && line[^1] == '}');

    private static bool HaveIds(IEnumerable<string> candidates)
    {
        var seen = new HashSet<string>();
        return candidates.All(id => id.Any(char.IsDigit) && seen.Add(id));
    }
}
