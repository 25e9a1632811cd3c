using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Reads a file of any <see cref="TextFormat"/> as lines of text. Plain text passes through untouched.</summary>
internal static class TextFormats
{
    private const int LongestHeadLine = 2000;

    public static IEnumerable<TextBlock> ReadBlocks(string path, TextOptions options, Job job)
    {
        using IEnumerator<TextBlock> source = InputFile.ReadBlocks(path, options.Encoding, job).GetEnumerator();
        if (!source.MoveNext()) yield break;
        TextFormat format = options.Format == TextFormat.Auto ? Detect(path, source.Current, job) : options.Format;
        IEnumerable<TextBlock> blocks = FromCurrent(source);
        if (format != TextFormat.Text || options.JoinLines) blocks = TextBlock.Pack(Extract(format, TextBlock.Lines(blocks), path, options, job));
        foreach (TextBlock block in blocks) yield return block;
    }

    private static IEnumerable<TextBlock> FromCurrent(IEnumerator<TextBlock> source)
    {
        do yield return source.Current;
        while (source.MoveNext());
    }

    private static IEnumerable<TextLine> Extract(TextFormat format, IEnumerable<TextLine> lines, string path, TextOptions options, Job job)
    {
        IEnumerable<TextLine> text = format switch
        {
            TextFormat.Text => lines,
            TextFormat.Html => HtmlText.Sentences(lines, path, job),
            TextFormat.Conllu => ConlluLines(lines, path, options),
            _ => TranscriptReader.Sentences(SameName<TranscriptFormat>(format), lines, path, job),
        };
        // A cue ends where the screen is full, not where the sentence does.
        return options.JoinLines || (options.Normalize && format is TextFormat.Srt or TextFormat.Vtt or TextFormat.Whisper) ? LineJoiner.Join(text) : text;
    }

    // The tokens of "don't" are "do" and "n't", which no transcript has.
    private static IEnumerable<TextLine> ConlluLines(IEnumerable<TextLine> lines, string path, TextOptions options)
    {
        foreach (ConlluSentence sentence in ConlluReader.Read(lines, path))
        {
            if (sentence.StartsDocument) yield return new(sentence.Line, "");
            yield return new(sentence.Line, options.Normalize ? sentence.WrittenText : sentence.TokenText);
        }
    }

    private static TextFormat Detect(string path, TextBlock first, Job job)
    {
        if (IsPlainlyText(path, first.Bytes)) return TextFormat.Text;
        List<TextLine> head = Head(first);
        string[] lines = [.. head.Select(line => line.Text.Trim()).Where(line => line.Length > 0)];
        RefuseOtherKinds(lines, path);
        if (HasExtension(path, "html?|xhtml") || HtmlText.Recognizes(head)) return TextFormat.Html;
        if (HasExtension(path, "conllu") || ConlluReader.Recognizes(head.Select(line => line.Text))) return TextFormat.Conllu;
        TextFormat format = SameName<TextFormat>(TranscriptDetector.Detect(path, head));
        if (format == TextFormat.Kaldi)
        {
            job.Warn($"{path}: This is Kaldi's text format, so the ids in column one were left out. Import-TextCorpus -Format Kaldi says so, and -Format Text keeps them.");
        }

        return format;
    }

    /// <summary>Spares the commonest case the detectors' start-up: a .txt file that starts with a line of words and holds no ARPA header.</summary>
    private static bool IsPlainlyText(string path, ReadOnlySpan<byte> bytes)
    {
        if (!path.EndsWith(".txt", StringComparison.Ordinal) && !path.EndsWith(".txt.gz", StringComparison.Ordinal)) return false;
        ReadOnlySpan<byte> line = bytes.Slice(0, bytes.IndexOf((byte)'\n'));
        int space = line.IndexOf((byte)' ');
        if (space < 1 || line[0] is < (byte)'a' or > (byte)'z' || line[line.Length - 1] < 'a') return false;
        return line.Slice(0, space).IndexOfAny("0123456789"u8) < 0 && bytes.Slice(0, Math.Min(bytes.Length, 1 << 13)).IndexOf("\\data\\"u8) < 0
            && line.IndexOf((byte)'.') < 0;
    }

    // Formats show at the ends of lines, so the middle of a long one is left out.
    private static List<TextLine> Head(TextBlock block)
    {
        var head = new List<TextLine>();
        for (ReadOnlySpan<byte> rest = block.Bytes; !rest.IsEmpty && head.Count < TranscriptDetector.HeadLines;)
        {
            int end = rest.IndexOf((byte)'\n'), half = LongestHeadLine / 2;
            string text = end <= LongestHeadLine ? Utf8Text.Encoding.GetString(rest.Slice(0, end))
                : Utf8Text.Encoding.GetString(rest.Slice(0, half)) + Utf8Text.Encoding.GetString(rest.Slice(end - half, half));
            head.Add(new(head.Count + 1, text));
            rest = rest.Slice(end + 1);
        }

        return head;
    }

    private static void RefuseOtherKinds(string[] lines, string path)
    {
        string? kind = lines.SkipWhile(line => line != "\\data\\").Any(line => line.StartsWith("ngram", StringComparison.Ordinal))
                ? "an ARPA language model. Open it with Import-LanguageModel"
            : lines.Any(line => Regex.IsMatch(line, @"^(N|NODES)=\d+\s+(L|LINKS)=\d+|^(I|NODE)=\d+\s+\w+=")) ? "a lattice. Open it with Import-Lattice"
            : lines.Length > 2 && lines.All(line => Regex.IsMatch(line, @"(^|\s)-\d{3,}$")) ? "an N-best list with a score on each line. Take the scores off"
            : null;
        if (kind is not null) throw new LmAdaptException("NotACorpus", $"The file is not a corpus but {kind}, or give -Format Text to Import-TextCorpus if it is text.", path);
    }

    private static bool HasExtension(string path, string pattern) =>
        Regex.IsMatch(path, $@"\.({pattern})(\.(gz|bz2|xz|zst))?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private static T SameName<T>(Enum value)
        where T : struct, Enum => Enum.TryParse(value.ToString(), out T same) ? same : throw new ArgumentOutOfRangeException(nameof(value));
}
