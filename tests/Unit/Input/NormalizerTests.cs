using LmAdapt.Text;

namespace LmAdapt.Tests.Input;

public sealed class NormalizerTests : Reading
{
    [Theory]
    [InlineData("Hello, World! Is it on? yes. it is", "hello world|is it on|yes|it is")]
    [InlineData("It’s the dogs’ ‘best’ rock`n`roll, isn't it", "it's the dogs best rock'n'roll isn't it")]
    [InlineData("Dr. J. A. Lee met Mrs. Wu, e.g. Monday. See Fig. 3. I said no. Fine.", "dr j a lee met mrs wu e g monday|see fig 3|i said no|fine")]
    [InlineData("The U.S. Army left the U.S. The end came at Acme Inc. last May.", "the u s army left the u s|the end came at acme inc last may")]
    [InlineData("\"Why?\" he asked. \"Go.\" Then... nothing… Done", "why he asked|go|then nothing|done")]
    [InlineData("AT&T paid 1,000.50 for state-of-the-art—really", "at&t paid 1,000.50 for state of the art really")]
    [InlineData("<s> So [laughs] <inaudible> <UNK> x < y > z </s> <s> next </s>", "so <unk> x y z|next")]
    [InlineData("\e[1;32mGreen\e[0m tea", "green tea")]
    [InlineData("It ended.[12] See https://example.org/a.b?c=d now 🙂", "it ended|see now")]
    [InlineData("ÉCOLE İstanbul ΟΔΟΣ Straße ﬁne soft\u00ADly ＡＢＣ１", "école istanbul οδος straße fine softly abc1")]
    [InlineData("नमस्ते दुनिया। می\u200Cروم؟ نعم", "नमस्ते दुनिया|می\u200Cروم|نعم")]
    [InlineData("蜂が踊る。「本当？」はい", "蜂が踊る|本当|はい")]
    public void WrittenTextBecomesATranscript(string written, string expected) => Assert.Equal(expected, Normalize(written, new()));

    [Theory]
    [InlineData("0 13 40 99 100 101 1000 1,000,021", "zero thirteen forty ninety nine one hundred one hundred one one thousand one million twenty one")]
    [InlineData("1984 1900 1905 2005 2020 1,984", "nineteen eighty four nineteen hundred nineteen oh five two thousand five twenty twenty one thousand nine hundred eighty four")]
    [InlineData("1st 2nd 3rd 5th 8th 9th 12th 20th 21st 100th", "first second third fifth eighth ninth twelfth twentieth twenty first one hundredth")]
    [InlineData("the 1990s, the 80's, 2021's", "the nineteen nineties the eighties twenty twenty one's")]
    [InlineData("3.14% -5 .5 2-3 2½", "three point one four percent minus five point five two three two and a half")]
    [InlineData("$1 $3.50 $0.01 £2.00 €5.2 million $4bn", "one dollar three dollars fifty cents one cent two pounds five point two million euros four billion dollars")]
    [InlineData("at 10:30, 9:05, 4:00 or 5:00 pm", "at ten thirty nine oh five four o'clock or five pm")]
    [InlineData("Q3 COVID-19 5G 007 A & B", "q three covid nineteen five g zero zero seven a and b")]
    public void NumbersAreSpeltOutOnRequest(string written, string expected) => Assert.Equal(expected, Normalize(written, new() { SpellNumbers = true }));

    [Fact]
    public void CharactersAreWordsOnRequest() =>
        Assert.Equal("𠮷 田 は gpu で コ ー ヒ ー 12 杯|好 的", Normalize("𠮷田はGPUでコーヒー12杯。好的！", new() { SplitCharacters = true }));

    [Fact]
    public void TheBlockAndTheLineGiveTheSameSentences()
    {
        string[] parts = ["Dr.", " ", " ", "\u00A0", ".", "?", "a", "B", "’", "1", "20", ",", "$", "%", ":", "蜂", "。", "<s>", "</s>", "[", "]", "\"", "𠮷", "\u200D", "Σ", "th", "\t", "www."];
        var random = new SeededRandom(1);
        string[] lines = [.. Enumerable.Range(0, 5000).Select(_ => string.Concat(Enumerable.Range(0, random.Next(16)).Select(_ => parts[random.Next(parts.Length)])))];
        foreach (bool more in (bool[])[false, true])
        {
            var options = new TextOptions { Normalize = true, SpellNumbers = more, SplitCharacters = more };
            SentenceList text = Corpus.FromLines(lines, options).Read(Job);
            Assert.Equal(
                lines.SelectMany((line, index) => Normalizer.Split(new(index + 1, line), options)).Select(piece => (piece.Line, piece.Tokens)),
                Enumerable.Range(0, text.Count).Select(sentence => ((long)text.Line(sentence), text.Text(sentence))));
        }
    }

    [Theory]
    [InlineData("The fox, runs zebra", "the fox runs", "lacks 75% of the text's words. Import-TextCorpus -Normalize would recover 50%")]
    [InlineData("the fox runs zebra", "THE FOX RUNS", "upper case: writing the text so would recover 75%")]
    [InlineData("the zebra runs", "the fox runs", null)]
    public void AMismatchOfCaseOrPunctuationIsMeasured(string text, string words, string? warning)
    {
        SpellingCheck.Warn(Corpus.FromLines([text]).Read(Job), Vocabulary.Of(words.Split(' ')), Job);
        if (warning is null) Assert.Empty(Warnings);
        else Assert.Contains(warning, Assert.Single(Warnings));
    }

    private string Normalize(string text, TextOptions options) =>
        string.Join("|", Sentences(Folder.Write("a.txt", text), options with { Normalize = true, Format = TextFormat.Text }));
}
