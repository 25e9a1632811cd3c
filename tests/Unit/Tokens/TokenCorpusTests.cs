using LmAdapt.Estimation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Tests.Input;
using LmAdapt.Text;

namespace LmAdapt.Tests.Tokens;

public sealed class TokenCorpusTests : IDisposable
{
    private const string Wav2Vec2 = """{"<pad>": 0, "<s>": 1, "</s>": 2, "<unk>": 3, "|": 4, "B": 5, "E": 6, "S": 7, "'": 8}""";

    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];
    private readonly Job job;

    public TokenCorpusTests() => job = new Job { OnWarning = warnings.Add };

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Wav2Vec2, "BEE'S SEE", TokenSpelling.Piece, "B E E ' S | S E E")]
    [InlineData(Wav2Vec2, "BE S", TokenSpelling.NeMo, "i j h k")]
    [InlineData("""[" ", "a", "ch", "c", "h", ""]""", "ach hac", TokenSpelling.Piece, "a ch | h a c")]
    [InlineData("<blk> 0\n<unk> 1\n\u8702 2\n\u871C 3\n#0 4\n", "\u8702\u871C \u8702", TokenSpelling.Piece, "\u8702 \u871C \u8702")]
    public void AListSpellsWordsLetterByLetter(string tokens, string line, TokenSpelling spelling, string expected)
    {
        Assert.Equal(expected, Convert(tokens, Corpus.FromLines([line]), spelling).Text(0));
        Assert.Empty(warnings);
    }

    [Fact]
    public void AnotherCaseAndUnknownCharactersAreSaidAloud()
    {
        Assert.Equal("B E E S | S E E <unk>", Convert(Wav2Vec2, Corpus.FromLines(["bees See!"])).Text(0));
        Assert.Collection(
            warnings,
            warning => Assert.Contains("put into upper case", warning),
            warning => Assert.Contains("1 of 9 tokens are unknown, as in: See!", warning));
        Assert.Equal("S <unk>", Convert(Wav2Vec2, Corpus.FromLines(["Se"], new() { Verbatim = true })).Text(0));
    }

    [Fact]
    public void PiecesWithoutScoresAreAGuess()
    {
        Assert.Equal("\u2581bee s \u2581 s", Convert("\u2581 0\n\u2581bee 1\ns 2\n", Corpus.FromLines(["bees s"])).Text(0));
        Assert.Contains("SentencePiece", Assert.Single(warnings));
    }

    [Fact]
    public void DocumentsLinesAndWeightsStay()
    {
        SentenceList words = Corpus.FromLines(["BE", "", "SEE", "BEES"], new() { Document = DocumentUnit.BlankLine }).Read(job);
        SentenceList tokens = Convert(Wav2Vec2, new Corpus("weighted", words.WithWeights([1, 2, 3]).Select([0, 2])));
        Assert.Equal([1, 3], tokens.Weights!);
        Assert.Equal((2, 4, "B E E S"), (tokens.Documents.Count, tokens.Line(1), tokens.Text(1)));
    }

    // NeMo's characters include a no-break space, control characters, line separators and accents that compose.
    [Fact]
    public void EveryNeMoTokenSurvivesTextAndArpaFiles()
    {
        const int Count = 8300;
        string[] pieces = [.. Enumerable.Range(0, Count).Select(id => ((char)(0x4E00 + id)).ToString())];
        string list = string.Concat(pieces.Select((piece, id) => $"{piece} {id}\n"));
        SentenceList tokens = Convert(list, Corpus.FromLines(pieces.Select((piece, id) => piece + pieces[id / 2])), TokenSpelling.NeMo);
        CorpusOutput.Export(tokens, folder["tokens.txt"], original: false, separateDocuments: false, job);

        string[] expected = [.. Enumerable.Range(100, Count).Select(code => ((char)code).ToString())];
        foreach (Corpus corpus in (Corpus[])[new("direct", tokens), Corpus.FromFiles([folder["tokens.txt"]], new() { Verbatim = true })])
        {
            ModelFile.Write(folder["tokens.arpa"], Estimator.Estimate(corpus, new() { Order = 3 }, job), ModelFormat.Arpa, job);
            LanguageModel model = ModelFile.Read(folder["tokens.arpa"], job);
            Assert.Equal(expected, model.Vocabulary.GetWords().Skip(Vocabulary.FirstWord));
            Assert.All(Enumerable.Range(0, Count), id => Assert.True(model.Probability(expected[id / 2], "<s>", expected[id]) > 0.05, $"{id}"));
        }
    }

    [Theory]
    [InlineData("""{"en": {"a": 0}, "de": {"a": 0}}""")]
    [InlineData("""{"a": 0, "b": 0}""")]
    [InlineData("""{"a": 0, "\u0120the": 1}""")]
    [InlineData("""{"<pad>": 0}""")]
    [InlineData("we keep bees\n")]
    public void WhatIsNoTokenizerIsRefused(string tokens) =>
        Assert.Equal("InvalidTokenizer", Assert.Throws<LmAdaptException>(() => Convert(tokens, Corpus.FromLines(["a"]))).Id);

    [Theory]
    [InlineData(Wav2Vec2)]
    [InlineData("<blk> 0\n<unk> 1\nB 2\nE 3\n| 4\n")]
    public void DamagedListsGiveTokensOrAClearError(string tokens)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            string path = folder.Write("tokens", Mutator.Mutate(System.Text.Encoding.UTF8.GetBytes(tokens), new SeededRandom(seed)));
            Corpus text = Corpus.FromLines(["BEE'S SEE"]);
            Exception? error = Record.Exception(() => TokenCorpus.Convert(text, TokenSplitter.Open(path, job), (TokenSpelling)(seed % 2), job));
            Assert.True(error is null or LmAdaptException, $"Seed {seed}: {error}");
        }
    }

    private SentenceList Convert(string tokens, Corpus corpus, TokenSpelling spelling = TokenSpelling.Piece) =>
        TokenCorpus.Convert(corpus, TokenSplitter.Open(folder.Write("vocab", tokens), job), spelling, job).Read(job);
}
