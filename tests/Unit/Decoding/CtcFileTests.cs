using System.Globalization;
using System.Text;
using LmAdapt.Speech;
using LmAdapt.Tests.Input;
using LmAdapt.Text;
using static LmAdapt.Tests.Speech.Emissions;

namespace LmAdapt.Tests.Speech;

public sealed class CtcFileTests : IDisposable
{
    private const string Python = "/usr/bin/python3";

    private static readonly ScoreMatrix Hello = Of(Letters, Spell("hello there"));

    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    private Job Job => new() { Threads = 1, OnWarning = warnings.Add };

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(",", "")]
    [InlineData(";", ";")]
    [InlineData("\t", "\r")]
    [InlineData("  ", " ")]
    public void Tables_are_read_with_any_separator(string separator, string ending) =>
        AssertHello(folder.Write("a.csv", string.Concat(Rows(Hello, separator).Select(row => row + ending + "\n"))));

    [Fact]
    public void Headers_row_numbers_and_decimal_commas_are_understood()
    {
        string numbers = string.Join(",", Enumerable.Range(0, Hello.Columns));
        AssertHello(folder.Write("a.csv", string.Join("\n", Rows(Hello, ",").Select((row, i) => $"{i},{row}").Prepend("," + numbers))));
        AssertHello(folder.Write("b.csv", string.Join("\n", Rows(Hello, ",").Prepend(string.Join(",", Letters)))));
        AssertHello(folder.Write("c.csv", string.Join("\n", Rows(Hello, ";")).Replace('.', ',')));
    }

    [Theory]
    [InlineData("@")]
    [InlineData("[@]")]
    [InlineData("{\"logits\": @}")]
    public void Json_is_read_bare_in_a_batch_or_by_name(string wrapper) => AssertHello(folder.Write("a.json", wrapper.Replace("@", Json(Hello))));

    [NeedsFact(Python)]
    public void Arrays_are_read_as_numpy_writes_them()
    {
        string table = folder.Write("table", string.Join("\n", Rows(Hello, " ")));
        string script = folder.Write("save.py", """
            import sys, numpy
            x = numpy.loadtxt(sys.argv[1])
            p = numpy.exp(x) / numpy.exp(x).sum(1, keepdims=True)
            arrays = [x, x.astype('f4'), (x - 20.5).astype('f2'), x.astype('>f4'), numpy.asfortranarray(x), x[None], x[:, None], p, numpy.log(p)]
            for i, array in enumerate(arrays): numpy.save(f'{sys.argv[1]}-{i}.npy', array)
            numpy.save(sys.argv[1] + '.batch.npy', numpy.stack([x, x]))
            numpy.save(sys.argv[1] + '.ids.npy', x.argmax(1))
            numpy.savez(sys.argv[1] + '.npz', x)
            """);
        Outside.Run(Python, script, table);
        for (int i = 0; i < 9; i++) AssertHello($"{table}-{i}.npy");
        Assert.Equal(["hello there", "hello there"], Read(table + ".batch.npy").Utterances.Select(utterance => utterance.Text));
        Assert.Contains("2 utterances of 22 frames", Assert.Single(warnings));
        Assert.Contains("floating-point", Refusal("BadEmission", table + ".ids.npy").Message);
        Assert.Contains("numpy.save", Refusal("BadEmission", table + ".npz").Message);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("1,2,3\n1,2\n", "line 2")]
    [InlineData("1,2,3\n1,x,3\n", "'x' is not a number")]
    [InlineData("[[1,2,3],[1,2]]", "Frame 2")]
    [InlineData("{\"text\": \"hello\"}", "no list of frames")]
    [InlineData("1,2,3\n1,nan,3\n", "Frame 2 holds NaN")]
    [InlineData("-inf,-inf,-inf\n1,2,3\n", "Frame 1 gives no token")]
    [InlineData("0,0,0\n0,0,0\n", "No frame prefers")]
    public void Damaged_scores_are_refused(string content, string fault) =>
        Assert.Contains(fault, Refusal("BadEmission", folder.Write("a.csv", content), new(["", " ", "a"], "tokens")).Message);

    [Fact]
    public void A_cut_array_is_refused()
    {
        byte[] whole = Npy(Hello);
        AssertHello(folder.Write("whole.npy", whole));
        Assert.Contains("cut short", Refusal("BadEmission", folder.Write("cut.npy", whole.Take(whole.Length - 1).ToArray())).Message);
    }

    [Theory]
    [InlineData(-3)]
    [InlineData(3)]
    public void Another_number_of_tokens_is_refused(int difference)
    {
        string[] tokens = [.. Letters.Concat(["1", "2", "3"]).Take(Letters.Length + difference)];
        Assert.Contains($"28 columns, but tokens has {28 + difference}", Refusal("TokenMismatch", HelloFile(), new(tokens, "tokens")).Message);
    }

    [Fact]
    public void Tokens_in_another_order_are_refused_until_the_blank_is_given()
    {
        var rotated = new CtcTokens([.. Letters.Skip(2), " ", ""], "tokens");
        Assert.Contains("give -Blank 27", Refusal("TokenMismatch", HelloFile(), rotated).Message);
        Assert.NotEmpty(Read(HelloFile(), rotated with { Blank = "27" }).Utterances[0].Text);
    }

    [Theory]
    [InlineData(0, "first", "0")]
    [InlineData(27, "last", "-1")]
    public void An_unlisted_blank_is_found_aloud_or_given(int column, string said, string given)
    {
        List<string> listed = [.. Letters.Skip(1)];
        List<string> all = [.. listed];
        all.Insert(column, "");
        string path = folder.Write("a.json", Json(Of(all, Spell("hello there"), column)));
        AssertHello(path, new(listed, "tokens", given));
        Assert.Equal("hello there", Read(path, new(listed, "tokens")).Utterances[0].Text);
        Assert.Contains($"the {said} was taken for the blank", Assert.Single(warnings));
    }

    [Fact]
    public void A_blank_with_an_odd_name_is_found_aloud()
    {
        AssertHello(HelloFile(), new(["-", .. Letters.Skip(1)], "tokens"));
        AssertHello(HelloFile(), new(["%", .. Letters.Skip(1)], "tokens", "%"));
        Assert.Equal("hello there", Read(HelloFile(), new(["%", .. Letters.Skip(1)], "tokens")).Utterances[0].Text);
        Assert.Contains("'%', column 0", Assert.Single(warnings));
    }

    [Fact]
    public void A_matrix_on_its_side_is_turned_aloud()
    {
        Assert.Equal("hello there", Read(folder.Write("a.json", Json(Hello.Transposed()))).Utterances[0].Text);
        Assert.Contains("each column was taken for a frame", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("hel lo | you")]
    [InlineData("hel lo <SPACE> you")]
    [InlineData("\u2581hel lo \u2581 you")]
    [InlineData("\u0120hel lo \u0120you")]
    [InlineData("hel ##lo you")]
    [InlineData("hel@@ lo you")]
    [InlineData("hel lo</w> you</w>")]
    [InlineData("\u2581hel <0x6C> <unk> <0x6F> \u2581you")]
    public void Each_way_to_mark_words_is_found(string pieces)
    {
        string[] tokens = ["<blk>", .. pieces.Split(' ')];
        Assert.Equal("hello you", Decode(Of(tokens, tokens.Skip(1)), tokens, job: Job).Text);
        Assert.Empty(warnings);
    }

    [Fact]
    public void An_unknown_separator_is_said_and_can_be_given()
    {
        var tokens = new CtcTokens(["", "+", .. Letters.Skip(2)], "tokens");
        AssertHello(HelloFile(), tokens with { Separator = "+" });
        Read(HelloFile(), tokens);
        Assert.Contains("-WordSeparator", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("<blk>\n \n1\n")]
    [InlineData("<blk> 0\r\n1 2\r\n  1\r\n")]
    [InlineData("[\"<blk>\", \" \", \"1\"]")]
    [InlineData("{\"1\": 2, \"<blk>\": 0, \" \": 1}")]
    [InlineData("{\"0\": \"<blk>\", \"1\": \" \", \"2\": \"1\"}")]
    [InlineData("{\"labels\": [\"<blk>\", \" \", \"1\"], \"is_bpe\": false}")]
    [InlineData("{\"model\": {\"type\": \"Unigram\", \"vocab\": [[\"<blk>\", 0], [\" \", -1], [\"1\", -2]]}}")]
    public void Tokens_are_read_in_each_layout(string content) =>
        Assert.Equal(["<blk>", " ", "1"], TokenFile.Read(folder.Write("tokens", content), Job));

    [Theory]
    [InlineData("", 0)]
    [InlineData("a 0\nb 2\n", 2)]
    [InlineData("a 0\nb 0\n", 2)]
    [InlineData("a 0\nb 1\nc", 3)]
    [InlineData("{\"size\": \"large\"}", 0)]
    public void Damaged_tokens_are_refused(string content, int line)
    {
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => TokenFile.Read(folder.Write("tokens", content), Job));
        Assert.Equal(("BadTokens", line), (error.Id, error.Line));
    }

    [Fact]
    public void One_bad_file_does_not_end_a_batch_and_silence_is_said()
    {
        string silent = folder.Write("silent.json", Json(Of(Letters, ["", ""])));
        CtcResult result = Decoder(null).Decode([folder.Write("bad.csv", "x"), HelloFile(), silent], null, Job);
        Assert.Equal(["hello there", ""], result.Transcript.Utterances.Select(utterance => utterance.Text));
        Assert.Equal(folder["bad.csv"], Assert.Single(result.Failures).Path);
        Assert.Contains("No word was found in silent", Assert.Single(warnings));
    }

    [Fact]
    public void Mutated_files_are_read_or_refused_in_our_own_words()
    {
        ScoreMatrix scores = Of(["", " ", "a"], ["a", " ", "a"]);
        var tokens = new CtcTokens(["", " ", "a"], "tokens");
        string[] tokenFiles = ["<blk> 0\n| 1\na 2\n", "{\"<pad>\": 0, \"|\": 1, \"a\": 2}", "\n\b\n\u0001a\u0015\0\0\0\0\n\b\n\u0001b\u0015\0\0\0\0\u0012"];
        byte[][] scoreFiles = [Npy(scores), Encoding.UTF8.GetBytes(Json(scores)), Encoding.UTF8.GetBytes(string.Join("\n", Rows(scores, ",")))];
        string good = folder.Write("good.npy", scoreFiles[0]);
        var random = new SeededRandom(1);
        for (int round = 0; round < 300; round++)
        {
            string path = folder.Write("scores", Mutator.Mutate(scoreFiles[round % 3], random));
            Assert.True(Record.Exception(() => Read(path, tokens)) is null or LmAdaptException, $"Scores, round {round}");
            folder.Write("tokens", Mutator.Mutate(Encoding.UTF8.GetBytes(tokenFiles[round % 3]), random));
            Exception? failure = Record.Exception(() => Read(good, new(TokenFile.Read(folder["tokens"], Job), "tokens")));
            Assert.True(failure is null or LmAdaptException, $"Tokens, round {round}: {failure}");
        }
    }

    [NeedsFact(Data = true)]
    public void Real_scores_give_their_published_texts()
    {
        const string Spoken = "i have a good deal of will you remember and what i have set my mind upon no doubt i shall some day achieve";
        Assert.Equal(Spoken, Real("libri-logits.json", "libri-tokens.json", null));
        Assert.Equal(Spoken, Real("libri-logits.json", "libri-tokens.json", "unrelated words"));
        string corpus = File.ReadAllText(Outside.Data("formats/ctc/handwriting-word-lexicon.txt"));
        Assert.Equal("aircrapt", Real("handwriting-word-logits.csv", "handwriting-tokens.json", null));
        Assert.Equal("aircraft", Real("handwriting-word-logits.csv", "handwriting-tokens.json", corpus));
        corpus = File.ReadAllText(Outside.Data("formats/ctc/handwriting-line-corpus.txt"));
        Assert.StartsWith("the fake friend of the family, ", Real("handwriting-line-logits.csv", "handwriting-tokens.json", corpus));
        Assert.Equal(5000, TokenFile.Read(Outside.Data("formats/ctc/librispeech-unigram5000.model"), Job).Length);
        Assert.Empty(warnings);

        string Real(string scores, string names, string? text)
        {
            var tokens = new CtcTokens(TokenFile.Read(Outside.Data("formats/ctc/" + names), Job), names);
            var decoder = new CtcDecoder(tokens, text is null ? null : ModelOf(text.Split('\n')), CtcDecoder.DefaultOptions(text is not null));
            return decoder.Decode([Outside.Data("formats/ctc/" + scores)], null, Job).Transcript.Utterances[0].Text;
        }
    }

    private static IEnumerable<string> Rows(ScoreMatrix scores, string separator) => Enumerable.Range(0, scores.Rows)
        .Select(row => string.Join(separator, scores[row].ToArray().Select(score => score.ToString("F1", CultureInfo.InvariantCulture))));

    private static string Json(ScoreMatrix scores) => $"[[{string.Join("],\n[", Rows(scores, ", "))}]]";

    private static byte[] Npy(ScoreMatrix scores)
    {
        string header = $"{{'descr': '<f4', 'fortran_order': False, 'shape': ({scores.Rows}, {scores.Columns}), }}\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. scores.Values.SelectMany(BitConverter.GetBytes)];
    }

    private static CtcDecoder Decoder(CtcTokens? tokens) => new(tokens ?? new(Letters, "tokens"), null, CtcDecoder.DefaultOptions(hasModel: false));

    private string HelloFile() => folder.Write("hello.json", Json(Hello));

    private Transcript Read(string path, CtcTokens? tokens = null) => Decoder(tokens).Decode([path], null, Job).Transcript;

    private void AssertHello(string path, CtcTokens? tokens = null)
    {
        Assert.Equal("hello there", Assert.Single(Read(path, tokens).Utterances).Text);
        Assert.Empty(warnings);
    }

    private LmAdaptException Refusal(string id, string path, CtcTokens? tokens = null)
    {
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => Read(path, tokens));
        Assert.Equal((id, path), (error.Id, error.Path));
        return error;
    }
}
