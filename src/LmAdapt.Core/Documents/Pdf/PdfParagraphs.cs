using System.Text;

namespace LmAdapt.Text;

/// <summary>Joins printed lines into paragraphs, which may run on in the next column or page, past footnotes and captions.</summary>
internal sealed class PdfParagraphs(LineEndHyphens hyphens)
{
    /// <summary>How many paragraphs may stand between the two halves of another.</summary>
    private const int MostInterruptions = 40;

    private readonly List<Paragraph> paragraphs = [];

    /// <summary>Each paragraph, with the page where it starts.</summary>
    public IEnumerable<TextLine> Read(IEnumerable<PageLayout> pages)
    {
        foreach (PageLayout page in pages)
        {
            foreach (PrintedBlock block in page.Blocks) Add(block, page.Number);
        }

        return paragraphs.Select(paragraph => new TextLine(paragraph.Page, paragraph.Text.ToString().TrimStart(GlyphText.Bullet[0], ' ')));
    }

    private static bool EndsSentence(string line) =>
        line.TrimEnd('"', '”', '’', ')', ']') is [.., '.' or '!' or '?' or '。' or '！' or '？'];

    private static bool IsUnspaced(char unit) => unit is (>= '\u3000' and <= '\u9FFF') or (>= '\uFF00' and <= '\uFFEF');

    /// <summary>Chinese and Japanese break anywhere, and a web address after any of its signs.</summary>
    private static bool IsSpaceBetween(string line, string next)
    {
        if (IsUnspaced(line[line.Length - 1]) && IsUnspaced(next[0])) return false;
        string lastWord = line.Substring(line.LastIndexOf(' ') + 1);
        bool isAddress = lastWord.Contains("://") || lastWord is "http:" or "https:";
        return !(isAddress && lastWord is [.., '/' or '.' or ':' or '_'] && !char.IsUpper(next[0]));
    }

    /// <summary>Whether a line ended because the next word would not have fitted on it.</summary>
    private static bool IsFull(PrintedBlock block, int index, PrintedLine next, string nextText)
    {
        const double Slack = 1.5;
        PrintedLine line = block.Lines[index];
        int letters = nextText.TakeWhile(unit => unit != ' ' && !IsUnspaced(unit)).Count();
        double word = (next.Right - next.Left) * letters / nextText.Length;
        double margin = line.Left - block.Left, room = block.Right - line.Right;

        // A centred line has room on both sides, and a line of Arabic or Hebrew on its left.
        if (Math.Abs(margin - room) < line.Size) room += margin;
        if (GlyphText.IsRightToLeft(nextText)) room = margin;
        return room < (word * 1.2) + (line.Size * Slack);
    }

    /// <summary>Whether a line of a block goes on where the one above it stops.</summary>
    private static bool RunsOn(PrintedBlock block, int index)
    {
        const double Indent = 0.7, NarrowestColumn = 12;
        string above = block.Texts[index - 1], text = block.Texts[index];
        PrintedLine line = block.Lines[index];
        if (LineEndHyphens.EndsInHyphen(above)) return true;
        bool isFull = IsFull(block, index - 1, line, text);

        // A number or a dash may also come first on a line by chance.
        bool hasBullet = !char.IsLetterOrDigit(text[0]) && text[0] is not ('(' or '[' or '–' or '—');
        if (line.StartsItem && (hasBullet || !isFull || block.Lines[0].StartsItem)) return false;
        if (char.IsLower(text[0]) && !EndsSentence(above)) return isFull || above.Contains(" ");
        bool isIndented = line.Left > block.Lines[index - 1].Left + (line.Size * Indent);
        bool isList = block.Right - block.Left < line.Size * NarrowestColumn && !above.Contains(" ");
        return isFull && !isList && !(isIndented && EndsSentence(above));
    }

    private void Add(PrintedBlock block, int page)
    {
        Paragraph? paragraph = null;
        for (int index = 0; index < block.Lines.Count; index++)
        {
            if (block.Texts[index].Length == 0) continue;
            if (paragraph is null) paragraph = Unfinished(block, page);
            else if (block.Texts[index - 1].Length == 0 || !RunsOn(block, index)) paragraph = null;
            if (paragraph is null)
            {
                paragraph = new(page);
                paragraphs.Add(paragraph);
            }

            Append(paragraph, block.Texts[index]);
            paragraph.Last = (block, index, page);
        }
    }

    /// <summary>The paragraph that a block continues, or null.</summary>
    private Paragraph? Unfinished(PrintedBlock block, int page)
    {
        const int LeastWords = 4;
        string first = block.Texts[0];
        if (first.Length == 0 || block.Lines[0].StartsItem) return null;
        bool startsSmall = char.IsLower(first[0]);
        for (int back = 1; back <= Math.Min(paragraphs.Count, MostInterruptions); back++)
        {
            Paragraph paragraph = paragraphs[paragraphs.Count - back];
            (PrintedBlock other, int index, int lastPage) = paragraph.Last;
            string last = other.Texts[index];
            if (lastPage < page - 1) return null;
            if (!PrintedBlock.AreOneSize(other.Size, block.Size)) continue;

            // Only a column as wide as this one, which broke off in the middle of a sentence, runs on here.
            bool isProse = last.Count(unit => unit == ' ') + 1 >= LeastWords || last.Count(IsUnspaced) > LeastWords;
            bool isOpen = isProse && !EndsSentence(last) && IsFull(other, index, block.Lines[0], first);
            bool isAsWide = block.Right - block.Left < other.Right - other.Left + (2 * block.Size);
            bool isNextColumn = lastPage < page || block.Left > other.Right;
            if (LineEndHyphens.EndsInHyphen(last) && startsSmall) return paragraph;
            bool areBothColumns = index > 1 && block.Lines.Count > 1;
            bool follows = startsSmall ? back == 1 || isNextColumn : isNextColumn && areBothColumns;
            if (isOpen && isAsWide && follows) return paragraph;
            if (!startsSmall) return null;
        }

        return null;
    }

    private void Append(Paragraph paragraph, string line)
    {
        StringBuilder text = paragraph.Text;
        if (text.Length > 0)
        {
            string last = paragraph.Last.Block.Texts[paragraph.Last.Index];
            if (LineEndHyphens.EndsInHyphen(last)) text.Remove(text.Length - 1, 1).Append(hyphens.Joint(last, line));
            else if (IsSpaceBetween(last, line)) text.Append(' ');
        }

        text.Append(line);
    }

    private sealed class Paragraph(int page)
    {
        public int Page => page;

        public StringBuilder Text { get; } = new();

        /// <summary>Where its last line so far stands.</summary>
        public (PrintedBlock Block, int Index, int Page) Last { get; set; }
    }
}
