using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Tells a transcript's format from its name and its first lines.</summary>
internal static class TranscriptDetector
{
    public const int HeadLines = FileHead.MostLines;

    private static readonly Regex Compression = new(@"\.(?:gz|bz2|xz|zst)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    public static TranscriptFormat Detect(string path, IReadOnlyList<TextLine> head) => Detect(FileHead.Of(path, head));

    /// <summary>The format with the strongest evidence; <see cref="TranscriptFormat.Text"/> if there is none.</summary>
    public static TranscriptFormat Detect(FileHead head)
    {
        TranscriptFormat best = TranscriptFormat.Text;
        Evidence strongest = Evidence.None;
        foreach ((TranscriptFormat format, TranscriptLayout layout) in TranscriptLayout.All)
        {
            Evidence evidence = head.Filled.Count > 0 ? layout.Recognize(head) : Evidence.None;
            if (evidence < Evidence.Name && layout.IsNamedBy(head)) evidence = Evidence.Name;
            if (evidence <= strongest) continue;
            best = format;
            strongest = evidence;
        }

        return best;
    }

    /// <summary>The format that a file's name stands for, or <see cref="TranscriptFormat.Auto"/>.</summary>
    public static TranscriptFormat FromName(string path)
    {
        if (Uncompressed(path) == KaldiLayout.FileName) return TranscriptFormat.Kaldi;
        string extension = FileHead.ExtensionOf(path);
        return TranscriptLayout.All.FirstOrDefault(entry => entry.Layout.Extensions.Contains(extension)).Format;
    }

    /// <summary>The talk that a file holds: its name without the extension.</summary>
    public static string TalkOf(string path) => Path.GetFileNameWithoutExtension(Uncompressed(path));

    private static string Uncompressed(string path) => Compression.Replace(Path.GetFileName(path), "");
}
