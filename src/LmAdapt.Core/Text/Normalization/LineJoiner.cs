using System.Text;

namespace LmAdapt.Text;

/// <summary>Joins the lines that a sentence was spread over, as in subtitles and wrapped prose.</summary>
internal static class LineJoiner
{
    /// <summary>Lines that run this long without a stop have no punctuation, and are better left as they are.</summary>
    private const int MostLines = 40;

    /// <summary>Each sentence on one line, with the number of the line where it starts. A blank line ends a sentence, and stays.</summary>
    public static IEnumerable<TextLine> Join(IEnumerable<TextLine> lines)
    {
        var open = new List<TextLine>();
        bool isPunctuated = false;
        foreach (TextLine line in lines)
        {
            bool isBlank = string.IsNullOrWhiteSpace(line.Text);
            if (!isBlank) open.Add(line);
            if (!isBlank && open.Count < MostLines && !SentenceBreaks.EndsWithStop(line.Text) && SentenceBreaks.FirstLength(line.Text.AsSpan()) == line.Text.Length) continue;
            isPunctuated = isBlank || open.Count < MostLines;
            List<TextLine> sentences = isPunctuated ? Sentences(open) : [.. open];
            open.Clear();
            if (isBlank) sentences.Add(line);
            // Only what follows can tell whether the last stop ended a sentence.
            bool holdsLast = isPunctuated && !isBlank && sentences[sentences.Count - 1].Text.Length < TextBlock.UsualSize >> 8;
            if (holdsLast) open.Add(sentences[sentences.Count - 1]);
            foreach (TextLine sentence in sentences.Take(sentences.Count - open.Count)) yield return sentence;
        }

        foreach (TextLine sentence in isPunctuated ? Sentences(open) : open) yield return sentence;
    }

    private static List<TextLine> Sentences(List<TextLine> lines)
    {
        var joined = new StringBuilder();
        var starts = new List<int>();
        foreach (TextLine line in lines)
        {
            string part = line.Text.Trim();
            bool unspaced = joined.Length == 0 || (Characters.Of(joined[joined.Length - 1]) == CharacterKind.Unspaced && Characters.Of(part[0]) == CharacterKind.Unspaced);
            starts.Add(joined.Append(unspaced ? "" : " ").Length);
            joined.Append(part);
        }

        string text = joined.ToString();
        var sentences = new List<TextLine>();
        for (int at = 0, line = 0, length; at < text.Length; at += length)
        {
            while (char.IsWhiteSpace(text[at])) at++;
            while (line + 1 < starts.Count && starts[line + 1] <= at) line++;
            length = SentenceBreaks.FirstLength(text.AsSpan(at));
            sentences.Add(new(lines[line].Number, text.Substring(at, length)));
        }

        return sentences;
    }
}
