using LmAdapt.Text;

namespace LmAdapt.Tests.Style;

public class ConlluReaderTests
{
    internal static readonly string[] Sample = Rows(
        "# newdoc id = a", "1 I PRON PRP", "2-3 don't _ _", "2 do AUX VBP", "3 n't PART RB", "3.1 gone VERB VB", "4 know VERB VB SpaceAfter=No|Said=no", "5 . PUNCT .",
        "", "", "1 Bees NOUN _", "2 fly VERB VBP");

    /// <summary>Widens "id form upos xpos [misc]" to the ten fields.</summary>
    internal static string[] Rows(params string[] rows) => [.. rows.Select(row => row.Split(' ') is { Length: 4 or 5 } f && f[0] != "#"
        ? $"{f[0]}\t{f[1]}\t_\t{f[2]}\t{f[3]}\t_\t_\t_\t_\t{f.ElementAtOrDefault(4) ?? "_"}" : row)];

    [Fact]
    public void Tokens_words_and_attributes_are_kept_apart()
    {
        ConlluSentence[] sentences = Read(Sample);
        Assert.Equal([(2, true, "I don't know."), (11, false, "Bees fly")], sentences.Select(sentence => ((int)sentence.Line, sentence.StartsDocument, sentence.WrittenText)));
        Assert.Equal(["I", "do", "n't", "know", "."], sentences[0].Words.Select(word => word.Form));
        Assert.Equal([null, null, null, "no", null], sentences[0].Words.Select(word => word.MiscValue("Said")));
    }

    [Theory]
    [InlineData(2, "1 a X X", "2 b")]
    [InlineData(2, "1 a X X", "two b X X")]
    [InlineData(2, "1 a X X", "1 b X X")]
    [InlineData(1, "1  X X")]
    [InlineData(1, "1-3 abc _ _", "1 a X X", "2 b X X")]
    [InlineData(3, "1-2 ab _ _", "1 a X X", "2-3 bc _ _")]
    [InlineData(2, "1 a X X", "2-1 b _ _")]
    public void A_malformed_file_names_its_line(int line, params string[] rows)
    {
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => Read(Rows(rows)));
        Assert.Equal(("MalformedConllu", "a.conllu", line), (error.Id, error.Path, (int)error.Line));
    }

    private static ConlluSentence[] Read(string[] lines) => [.. ConlluReader.Read(lines.Select((line, i) => new TextLine(i + 1, line)), "a.conllu")];
}
