using System.Globalization;
using LmAdapt.Compat;
using LmAdapt.Estimation;
using LmAdapt.Text;

namespace LmAdapt.Tests.Input;

public sealed class TextFormatTests : Reading
{
    /// <summary>The same two sentences in every format, by extension.</summary>
    internal static readonly Dictionary<string, string> Samples = new()
    {
        ["txt"] = "<s> red fox runs </s>\n\n<s> blue owl sleeps </s>\n",
        ["srt"] = "1\n00:00:01,000 --> 00:00:02,000\nANN LEE: <i>red fox</i>\nruns\n\n2\n00:00:02,500 --> 00:00:04,000\n{\\an8}blue owl sleeps\n",
        ["vtt"] = "WEBVTT\n\nNOTE by a model\n\nfirst\n00:01.000 --> 00:02.000 align:start\n<v Ann>red fox runs\n\n00:02.500 --> 00:04.000\nblue <00:03.000>owl sleeps\n",
        ["ctm"] = "a 1 0.10 0.2 red 0.9\na 1 0.30 0.2 fox 1\na 1 0.50 0.2 runs 1\nb 1 0.10 0.2 blue 1\nb 1 0.30 0.2 owl 1\nb 1 0.50 0.2 sleeps 1\n",
        ["stm"] = ";; comment\na 1 ann 0.10 2.0 <o,f0,female> red fox runs\na 1 ann 2.50 4.0 blue owl sleeps\n",
        ["trn"] = "red fox runs (ann-01)\nblue owl sleeps (ann-02)\n",
        ["kaldi"] = "ann-01 red fox runs\nann-02 blue owl sleeps\n",
        ["json"] = """{"text": " red fox runs blue owl sleeps", "segments": [{"id": 0, "start": 0.0, "end": 2.0, "text": " red fox runs"},""" + "\n"
            + """{"id": 1, "start": 2.0, "end": 4.0, "text": " blue owl sleeps"}], "language": "en"}""",
        ["jsonl"] = """{"id": "a", "text": "red fox runs"}""" + "\n" + """{"id": "b", "text": "blue owl sleeps"}""" + "\n",
        ["conllu"] = "# sent_id = 1\n" + Conllu("red fox runs") + "\n" + Conllu("blue owl sleeps"),
        ["html"] = "<!DOCTYPE html>\n<title>Home</title><style>p{}</style><p>red <a href=x>fox</a>\nruns<div>blue o<b>w</b>l&nbsp;sleeps<script>go()</script></div>",
    };

    private static readonly string[] Expected = ["red fox runs", "blue owl sleeps"];

    public static TheoryData<string> Extensions => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Extensions))]
    public void EveryFormatIsReadByExtensionOrContent(string extension)
    {
        Assert.Equal(Expected, Sentences(Folder.Write("a." + extension, Samples[extension])));
        Assert.Equal(Expected, Sentences(Folder.Write($"b.{extension}.gz", Gzip(Utf8(Samples[extension])))));
        Assert.Equal(Expected, Sentences(Folder.Write("misnamed.txt", Samples[extension])));
        Assert.Equal(Expected, Sentences(Folder.Write("talk[1] é", CodePages.Get(1200).GetBytes("\uFEFF" + Samples[extension].Replace("\n", "\r\n")))));
        Assert.Equal(extension == "kaldi" ? 4 : 0, Warnings.Count(warning => warning.Contains("Kaldi")));
    }

    [Fact]
    public void ANamedFormatOverrulesDetection()
    {
        Assert.Equal("ann-01 red fox runs", Sentences(Folder.Write("text", Samples["kaldi"]), new() { Format = TextFormat.Text })[0]);
        Assert.Equal(["red fox"], Sentences(Folder.Write("a.txt", "first red fox"), new() { Format = TextFormat.Kaldi }));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("made by a tool\n\\data\\\nngram 1=2\n", "NotACorpus", "Import-LanguageModel")]
    [InlineData("VERSION=1.0\nN=2 L=1\n", "NotACorpus", "Import-Lattice")]
    [InlineData("a b -2900\na c -2910\nb c -2990\n", "NotACorpus", "N-best")]
    [InlineData("RIFF$\0\0\0WAVEfmt ", "NotText", "audio")]
    [InlineData("PK\u0003\u0004\u0014\0", "DamagedDocument", "cut short")]
    [InlineData("%PDF-1.7\n", "DamagedDocument", "cut short")]
    [InlineData("{\\rtf1 bees}", "NotText", "RTF")]
    [InlineData("", "EmptyText", "a.txt")]
    [InlineData("\uFEFF \r\n\r\n", "EmptyText", "a.txt")]
    public void OtherKindsOfFileAreNamed(string content, string id, string named)
    {
        LmAdaptException error = Refusal(Folder.Write("a.txt", content));
        Assert.Equal(id, error.Id);
        Assert.Contains(named, error.Message);
    }

    [Theory]
    [InlineData("RIFF is a container")]
    [InlineData("BZh9 is no archive")]
    [InlineData("<unk> came first")]
    [InlineData("[music] then words")]
    [InlineData("2020 was long")]
    public void TextThatOnlyResemblesAFormatStaysText(string line) => Assert.Equal([line, "more"], Sentences(Folder.Write("a", line + "\nmore\n")));

    [Fact]
    public void EveryKindOfSpacePartsWords() => Assert.Equal(["a b c d £ — が"], Sentences(Folder.Write("a.txt", "a\u00A0b\u2009c\u202Fd\u3000£\t— が\u00A0")));

    [Fact]
    public void SpellingsOfOneWordAreOneWord()
    {
        SentenceList text = Corpus.FromFiles([Folder.Write("a.txt", "caf\u00E9 cafe\u0301 <unk> <UNK>")]).Read(Job);
        Assert.Equal("caf\u00E9 caf\u00E9 <unk> <unk>", text.Text(0));
        Assert.Equal(4, text.Vocabulary.Count);
    }

    [Theory]
    [InlineData(DocumentUnit.File, 1)]
    [InlineData(DocumentUnit.BlankLine, 2)]
    [InlineData(DocumentUnit.Line, 3)]
    public void BlankLinesBreakDocumentsOnRequest(DocumentUnit unit, int documents) => Assert.Equal(
        documents, Corpus.FromFiles([Folder.Write("a.txt", "\nOne. Two.\n* * *\nThree.\n \n\nFour.\n")], new() { Document = unit, Normalize = true }).Read(Job).Documents.Count);

    [Theory]
    [InlineData("red fox runs\nblue owl sleeps")]
    [InlineData("a cat\na cat\na cat\na cat\na cat")]
    [InlineData("a b c\nb c a")]
    public void TinyTextGivesAProperModelAndOneWarning(string text)
    {
        Toy.AssertSumsToOne(Estimator.Estimate(Corpus.FromFiles([Folder.Write("a.txt", text)]), new(), Job));
        Assert.Contains("discount", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void TheCultureMakesNoDifference(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new(culture);
        try
        {
            string path = Folder.Write("A.HTML", "<!DOCTYPE HTML><META CHARSET=ISO-8859-1><DIV>IT IS 1.5 IN INC. FILES</DIV>");
            Assert.Equal(["it is one point five in inc files"], Sentences(path, new() { Normalize = true, SpellNumbers = true }));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void APageKeepsItsRunningTextAndItsLines()
    {
        string path = Folder.Write("a.html", CodePages.Get(1252).GetBytes("""
            <meta charset="windows-1252"><header>Site</header><main>
            <h1>Cafés</h1><ul><li><a href=a>Home</a> | <a href=b>About</a></ul>
            <p>One<sup><a href=#n>[1]</a></sup> wraps<br>here. Two<br><br>Three <span hidden>x</span><math><mi>y</mi></math>ends.
            <pre><code>int x;</code></pre><table><tr><td>Left<td>Right</table></main><footer>Legal</footer>
            """));
        Assert.Equal(["Cafés", "One wraps here.", "Two", "Three ends.", "Left", "Right"], Sentences(path));
        Assert.Equal(3, Corpus.FromFiles([path]).Read(Job).Line(1));
        Assert.Equal("NestingTooDeep", Refusal(Folder.Write("b.html", string.Concat(Enumerable.Repeat("<div><b>", 2000)))).Id);
    }

    [Fact]
    public void CuesAndWrappedLinesAreJoinedIntoSentences()
    {
        string[] lines = ["We asked Dr.", "Lee about bees. They", "dance at dawn.", "Why?"], expected = ["we asked dr lee about bees", "they dance at dawn", "why"];
        string Cues(IEnumerable<string> texts) => string.Concat(texts.Select(text => $"00:00:01,000 --> 00:00:02,000\n{text}\n\n"));
        Assert.Equal(expected, Sentences(Folder.Write("a.srt", Cues(lines)), new() { Normalize = true }));
        Assert.Equal(expected, Sentences(Folder.Write("a.txt", string.Join("\n", lines)), new() { Normalize = true, JoinLines = true }));
        string[] unpunctuated = Toy.Lines(1, sentences: 100);
        Assert.Equal(unpunctuated, Sentences(Folder.Write("b.srt", Cues(unpunctuated)), new() { Normalize = true }));
    }

    private static string Conllu(string sentence) => string.Concat(sentence.Split(' ').Select((word, index) => $"{index + 1}\t{word}\t{word}\tX\tX\t_\t0\tdep\t_\t_\n"));
}
