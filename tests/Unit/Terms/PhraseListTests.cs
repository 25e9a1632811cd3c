using LmAdapt.Text;

namespace LmAdapt.Tests.Terms;

/// <summary>The layouts and limits are those of each recogniser's documentation, which docs/terms.md names.</summary>
public sealed class PhraseListTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(PhraseListFormat.Whisper, "R&D, Apis 2, Varroa\n")]
    [InlineData(PhraseListFormat.SherpaOnnx, "VARROA\nAPIS TWO\nR AND D\n")]
    [InlineData(PhraseListFormat.NeMo, "Varroa\nApis 2\nR&D\n")]
    [InlineData(PhraseListFormat.Deepgram, "keyterm=Varroa&keyterm=Apis%202&keyterm=R%26D\n")]
    [InlineData(PhraseListFormat.Amazon, "Phrase\tSoundsLike\tIPA\tDisplayAs\nVarroa\t\t\tVarroa\nApis-two\t\t\tApis 2\nR.-and-D.\t\t\tR&D\n")]
    public void Each_recogniser_gets_its_layout(PhraseListFormat format, string expected)
    {
        Assert.Equal(expected, Write(format, "Varroa", "Apis 2", "R&D"));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData(PhraseListFormat.Azure, """{"phraseList":{"phrases":["Zoë\"Z\"\\"]}}""")]
    [InlineData(PhraseListFormat.Google, """{"phrases":[{"value":"Zoë\"Z\"\\"}],"boost":10}""")]
    public void Json_is_escaped(PhraseListFormat format, string expected) =>
        Assert.Equal(expected, string.Concat(Utterance.Split(Write(format, "Zoë \"Z\" \\"))));

    [Theory]
    [InlineData("CLI", "C.L.I.")]
    [InlineData("ABCs", "A.B.C.-s")]
    [InlineData("DynamoDB", "Dynamo-D.B.")]
    [InlineData("VX02Q", "V.X.-zero-two-Q.")]
    [InlineData("Los Angeles", "Los-Angeles")]
    public void Amazons_own_examples_come_out(string term, string phrase) =>
        Assert.EndsWith($"\n{phrase}\t\t\t{term}\n", Write(PhraseListFormat.Amazon, term));

    [Theory]
    [InlineData(PhraseListFormat.SherpaOnnx, "wax :9 #x @y", "WAX NINE X AT Y\n")]
    [InlineData(PhraseListFormat.NeMo, "=SUM(A1)\nwax", "SUM(A1) wax\n")]
    [InlineData(PhraseListFormat.Whisper, "--wax <|endoftext|>", "wax endoftext\n")]
    [InlineData(PhraseListFormat.Deepgram, "a&model=b'", "keyterm=a%26model%3Db%27\n")]
    [InlineData(PhraseListFormat.Google, "$MONTH", "\"MONTH\"")]
    [InlineData(PhraseListFormat.Amazon, "+wax\tcomb", "\t\t\twax comb\n")]
    public void A_term_stays_text(PhraseListFormat format, string term, string expected) => Assert.Contains(expected, Write(format, term));

    [Theory]
    [InlineData(PhraseListFormat.Azure, 500, 500)]
    [InlineData(PhraseListFormat.Google, 1200, 1200)]
    [InlineData(PhraseListFormat.Deepgram, 100, 100)]
    [InlineData(PhraseListFormat.Whisper, 30, 74)]
    [InlineData(PhraseListFormat.Amazon, 2000, 3000)]
    public void A_long_list_is_cut_at_the_limit_and_keeps_its_best(PhraseListFormat format, int least, int most)
    {
        string[] terms = [.. Enumerable.Range(1000, 4000).Select(i => "Qua" + string.Concat($"{i}".Select(digit => (char)(digit - '0' + 'a'))))];
        string text = Write(format, terms);
        int written = terms.TakeWhile(text.Contains).Count();
        Assert.InRange(written, least, most);
        Assert.DoesNotContain(terms[^1], text);
        Assert.Contains($" {written} of 4000 terms", Assert.Single(warnings));
        if (format == PhraseListFormat.Amazon) Assert.InRange(text.Length, 49_900, 50_000);
    }

    [Fact]
    public void A_phrase_too_long_for_Google_is_named()
    {
        Assert.DoesNotContain("xxx", Write(PhraseListFormat.Google, new string('x', 101), "wax"));
        Assert.Contains("'xxx", Assert.Single(warnings));
    }

    private string Write(PhraseListFormat format, params string[] terms)
    {
        PhraseListFile.Write(folder["list"], TermList.Of(terms), format, PhraseCase.Auto, new Job { OnWarning = warnings.Add });
        return File.ReadAllText(folder["list"]);
    }
}
