using System.Globalization;
using System.Text.RegularExpressions;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Some whole lines of the section of one order. Whoever gets it disposes the block.</summary>
internal sealed record ArpaChunk(int Order, TextBlock Block);

/// <summary>Reads an ARPA file's header, and cuts the rest into chunks of entries without looking inside them.</summary>
internal sealed class ArpaSections(string path, Job job)
{
    private const int LongestPreamble = 10_000;

    private static readonly Regex CountLine = new(@"^ngram\s+([0-9]{1,9})\s*=\s*([0-9]{1,18})$"), SectionLine = new(@"^\\([0-9]{1,9})-grams:$");

    private bool inHeader, ended;
    private int order;

    /// <summary>The header's count for each order, with its line. Complete once the first chunk has come.</summary>
    public List<(long Count, long Line)> Declared { get; } = [];

    public IEnumerable<ArpaChunk> Read()
    {
        long lastLine = 0;
        foreach (TextBlock block in InputFile.ReadBlocks(path, null, job, assumeLatin1: true))
        {
            bool isHandedOn = false;
            for (int at = 0, end, length = block.Length; at < length && !ended; at = end)
            {
                end = order == 0 ? at : NextMarker(block.Bytes, at);
                if (end == at)
                {
                    end = Array.IndexOf(block.Buffer, (byte)'\n', at) + 1;
                    ReadMarker(Utf8Text.Encoding.GetString(block.Buffer, at, end - at).Trim(), lastLine = order == 0 ? lastLine + 1 : block.LineAt(at));
                    continue;
                }

                if (end == length) lastLine = block.LineAt(end - 1);
                isHandedOn = at == 0 && end == length;
                yield return new(order, isHandedOn ? block : Excerpt(block, at, end));
            }

            if (!isHandedOn) block.Dispose();
            if (ended) yield break;
        }

        throw Declared.Count > 0
            ? new LmAdaptException("ArpaTruncated", @"The file stops without \end\, so it is cut short. Copy or export it again.", path, lastLine)
            : NotArpa(lastLine == 0 ? "The file is empty." : @"There is no \data\ line with n-gram counts.");
    }

    // Where the next line that starts with a backslash begins, or the end. No entry starts with one.
    private static int NextMarker(ReadOnlySpan<byte> bytes, int from)
    {
        for (int at = from, found; (found = bytes.Slice(at).IndexOf((byte)'\\')) >= 0; at += found + 1)
        {
            int start = at + found;
            while (start > from && bytes[start - 1] is (byte)' ' or (byte)'\t') start--;
            if (start == from || bytes[start - 1] == '\n') return start;
        }

        return bytes.Length;
    }

    private static TextBlock Excerpt(TextBlock block, int begin, int end)
    {
        byte[] buffer = TextBlock.Rent(end - begin);
        Array.Copy(block.Buffer, begin, buffer, 0, end - begin);
        return new(buffer, end - begin, block.LineAt(begin));
    }

    private static long Number(Group digits) => long.Parse(digits.Value, CultureInfo.InvariantCulture);

    private static string Shorten(string text) => text.Length <= 60 ? text : text.Substring(0, 60) + "...";

    private void ReadMarker(string text, long line)
    {
        if (order == 0 && !ReadHeader(text, line)) return;
        Match section = SectionLine.Match(text);
        if (text == @"\end\") ended = true;
        else if (section.Success && Number(section.Groups[1]) is long next && next > order && next <= Declared.Count) order = (int)next;
        else throw Invalid($@"Expected \end\ or the next section, up to the header's order {Declared.Count}, but found '{Shorten(text)}'.", line);
    }

    // False until the line that ends the header. Free text may mention \data\, so a header counts only once it has a count.
    private bool ReadHeader(string text, long line)
    {
        Match count = CountLine.Match(text);
        if (inHeader && count.Success)
        {
            if (Number(count.Groups[1]) != Declared.Count + 1) throw Invalid($"Expected the count of order {Declared.Count + 1}.", line);
            if (Declared.Count == NGramTrie.MaxOrder) throw Invalid($"The order is above the limit of {NGramTrie.MaxOrder}.", line);
            Declared.Add((Number(count.Groups[2]), line));
            return false;
        }

        if (Declared.Count > 0) return text.Length > 0;
        if (text.Length > 0) inHeader = text == @"\data\";
        return line <= LongestPreamble ? false : throw NotArpa($@"There is no \data\ line in the first {LongestPreamble} lines.");
    }

    private LmAdaptException Invalid(string problem, long line) => new("InvalidArpa", problem + " Mend the line, or export the model again.", path, line);

    private LmAdaptException NotArpa(string why) =>
        new("NotArpa", why + " Give an ARPA file, a binary model or a recogniser's folder. New-LanguageModel makes a model from text.", path);
}
