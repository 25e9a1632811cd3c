using System.IO.Compression;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Tests.Input;

namespace LmAdapt.Tests.Formats.Kaldi;

public sealed class KaldiFileTests : KaldiSamples
{
    private const double Rounding = 1e-5;

    public static TheoryData<string> Samples => ["G.fst", "G.carpa", "Gr.fst", "Gr-const.fst"];

    public static TheoryData<ModelFormat> Formats => [ModelFormat.KaldiFst, ModelFormat.KaldiConstArpa, ModelFormat.Vosk];

    [Theory]
    [MemberData(nameof(Samples))]
    public void KaldisFilesGiveTheArpaFilesModel(string sample)
    {
        LanguageModel model = ModelFile.Read(Sample(sample), Job);
        Assert.Equal(Base.NGramCount.ToString(), model.NGramCount.ToString());
        Toy.AssertSameScores(Base, model, Rounding);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("G.carpa")]
    [InlineData("Gr.fst")]
    public void OurFilesHaveKaldisBytes(string sample)
    {
        ModelFile.WriteLike(Folder[sample], Base, Sample(sample), Job);
        Assert.Equal(File.ReadAllBytes(Sample(sample)), File.ReadAllBytes(Folder[sample]));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void EveryOrderReadsBackPrunedOrNot(ModelFormat format)
    {
        IEnumerable<BackoffModel> whole = Enumerable.Range(1, 6).Select(order => Toy.Model(seed: order, order, words: order > 3 ? 2 : 8));
        int number = 0;
        foreach (BackoffModel model in whole.Concat(Enumerable.Range(1, 4).Select(Toy.WithGaps)))
        {
            string path = Folder.Write($"{number++}/model", "");
            ModelFile.Write(path, model, format, new Job());
            Toy.AssertSameScores(model, ModelFile.Read(path, Job), Rounding);
        }

        Assert.Empty(Warnings);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void WordsThatTheGraphLacksAreNamedAndTheRestKeepTheirRatios(string sample)
    {
        BackoffModel adapted = Peas();
        ModelFile.WriteLike(Folder["new"], adapted, Sample(sample), Job);
        Assert.EndsWith("2 words were left out, since the recogniser's graph lacks them and cannot take new words: okra, kale.", Assert.Single(Warnings));

        LanguageModel written = ModelFile.Read(Folder["new"], Job);
        string[] kept = Toy.Words(Base);
        Assert.Equal(kept, Toy.Words(written));
        foreach (string[] history in Toy.Histories(written))
        {
            double keptMass = kept.Sum(word => adapted.Probability(word, history));
            foreach (string word in kept) Assert.Equal(adapted.Probability(word, history) / keptMass, written.Probability(word, history), Rounding);
        }
    }

    [Fact]
    public void TheUnknownWordTakesTheGraphsSpelling()
    {
        LanguageModel model = ModelFile.Read(Folder.Write("a.arpa", "\\data\\\nngram 1=4\n\n\\1-grams:\n-1\t<unk>\n-99\t<s>\n-0.39794\t</s>\n-0.30103\twe\n\n\\end\\\n"), Job);
        ModelFile.WriteLike(Folder["Gr.fst"], model, Sample("Gr.fst"), Job);
        Assert.Equal(0.1, ModelFile.Read(Folder["Gr.fst"], Job).Probability("[unk]"), Rounding);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AWordListBesideTheTargetIsUsedAndNeverReplaced()
    {
        string lang = Lay("lang", "words.txt=words.txt");
        ModelFile.Write(Path.Combine(lang, "G.carpa"), Base, ModelFormat.KaldiConstArpa, Job);
        Assert.Equal(File.ReadAllBytes(Sample("G.carpa")), File.ReadAllBytes(Path.Combine(lang, "G.carpa")));
        Assert.Equal(File.ReadAllBytes(Sample("words.txt")), File.ReadAllBytes(Path.Combine(lang, "words.txt")));
    }

    [Fact]
    public void AGrammarWrittenIntoAGraphKeepsThatGraphsNumbers()
    {
        string grammar = Path.Combine(Lay("graph", "HCLr.fst Gr.fst=Gr.fst words.txt=words.txt"), "Gr.fst");
        ModelFile.Write(grammar, Base, ModelFormat.Vosk, Job);
        Assert.Equal(File.ReadAllBytes(Sample("Gr.fst")), File.ReadAllBytes(grammar));
        Assert.Empty(Warnings);

        ModelFile.Write(Folder["Gr.fst"], Base, ModelFormat.Vosk, Job);
        Assert.Contains("-Like", Assert.Single(Warnings));
    }

    [Fact]
    public void ATokenBigramTakesTheIdsOfItsTokensAndTheNextForBackingOff()
    {
        BackoffModel bigram = Toy.Model(seed: 1, order: 2, words: 3);
        string tokens = Folder.Write("tokens.txt", "<blk> 0\n<sos/eos> 1\n<unk> 2\nw2 3\nw0 4\nw1 5\n");
        ModelFile.Write(bigram, new ModelTarget(Folder["2gram.fst"]) { WordFile = tokens }, new FstFormat(), Job);
        Assert.Contains("free number 6", Assert.Single(Warnings));
        Assert.Equal(6, FstLayout.Of(Folder["2gram.fst"], tokens, Job).BackoffLabel);
        Toy.AssertSameScores(bigram, ModelFile.Read(Folder["2gram.fst"], tokens, Job), Rounding);
    }

    [Fact]
    public void ACompressedFileIsRead()
    {
        Lay("lang", "words.txt=words.txt");
        using (var gzip = new GZipStream(File.Create(Folder["lang/G.fst.gz"]), CompressionMode.Compress))
        {
            byte[] bytes = File.ReadAllBytes(Sample("G.fst"));
            gzip.Write(bytes, 0, bytes.Length);
        }

        Toy.AssertSameScores(Base, ModelFile.Read(Folder["lang/G.fst.gz"], Job), Rounding);
    }

    [Theory]
    [InlineData("G.fst")]
    [InlineData("G.carpa")]
    public void AFileOfNumbersAsksForItsWords(string sample)
    {
        string path = Path.Combine(Lay("alone", $"{sample}={sample}"), sample);
        Assert.Equal("VocabularyNeeded", Refusal(path).Id);
        Toy.AssertSameScores(Base, ModelFile.Read(path, Sample("words.txt"), Job), Rounding);
    }

    [Theory]
    [InlineData("[unk] beans bees hives keep peas plant today")]
    [InlineData("[unk] apples beans bees hives keep peas plant today we")]
    [InlineData("a b c")]
    public void AnotherModelsWordListIsRefused(string words)
    {
        string[] symbols = ["<eps>", .. words.Split(' '), "#0", "<s>", "</s>"];
        string list = Folder.Write("other.txt", string.Concat(symbols.Select((symbol, label) => $"{symbol} {label}\n")));
        foreach (string sample in (string[])["G.fst", "G.carpa"])
        {
            LmAdaptException error = Assert.Throws<LmAdaptException>(() => ModelFile.Read(Sample(sample), list, Job));
            Assert.Equal("WrongVocabulary", error.Id);
            Assert.Contains(list, error.Message);
        }
    }

    [Fact]
    public void TheWordsInsideAGrammarWinOverAList()
    {
        Toy.AssertSameScores(Base, ModelFile.Read(Sample("Gr.fst"), Sample("words.txt"), Job), Rounding);
        Assert.Contains("numbers them differently", Assert.Single(Warnings));
    }

    [Fact]
    public void APlainWordListIsNamedWithItsLine()
    {
        string list = Folder.Write("plain.txt", "<eps> 0\nbeans\n");
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => ModelFile.Read(Sample("G.fst"), list, Job));
        Assert.Equal(("InvalidWordList", 2), (error.Id, error.Line));
    }

    [Theory]
    [InlineData("G.fst", "vector")]
    [InlineData("Gr.fst", "ngram")]
    [InlineData("Gr-const.fst", "const")]
    public void AnUnknownVersionIsRefused(string sample, string type)
    {
        byte[] bytes = File.ReadAllBytes(Sample(sample));
        bytes[(3 * sizeof(int)) + type.Length + "standard".Length] = 9;
        Assert.Equal("UnknownModelVersion", Refusal(Folder.Write(sample, bytes)).Id);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void AFileThatIsCutOrExtendedIsRefused(string sample)
    {
        const int RecognisedLength = 16;
        Lay(".", "words.txt=words.txt");
        byte[] bytes = File.ReadAllBytes(Sample(sample));
        for (int length = RecognisedLength; length < bytes.Length; length += 7)
        {
            Assert.Equal("DamagedFile", Refusal(Folder.Write(sample, [.. bytes.Take(length)])).Id);
        }

        Assert.Equal("DamagedFile", Refusal(Folder.Write(sample, [.. bytes, 0])).Id);
    }

    // These formats have no checksum, so a changed value or word can pass. It must touch one n-gram and its extensions only.
    [Theory]
    [MemberData(nameof(Samples))]
    public void AFlippedBitIsRefusedOrTouchesOneNGram(string sample)
    {
        Lay(".", "words.txt=words.txt");
        byte[] bytes = File.ReadAllBytes(Sample(sample));
        string[] sound = Entries(ModelFile.Read(Sample(sample), Job));
        var random = new SeededRandom(1);
        var job = new Job { Threads = 1, MemoryLimit = 64 << 20 };
        for (int round = 0; round < 300; round++)
        {
            byte[] altered = [.. bytes];
            int at = random.Next(bytes.Length);
            altered[at] ^= (byte)(1 << random.Next(8));
            LanguageModel? model = ReadOrNull(Folder.Write(sample, altered), job);
            if (model is null || !model.Vocabulary.GetWords().SequenceEqual(Base.Vocabulary.GetWords())) continue;
            string[] lost = [.. sound.Except(Entries(model))];
            Assert.True(lost.All(entry => entry.StartsWith(lost[0].Split(':')[0], StringComparison.Ordinal)), $"Byte {at} changed {string.Join("; ", lost)}.");
        }
    }

    [Theory]
    [InlineData("G.fst")]
    [InlineData("G.carpa")]
    [InlineData("Gr.fst")]
    [InlineData("Gr-const.fst")]
    [InlineData("words.txt")]
    public void DamagedFilesGiveAModelOrAClearError(string sample)
    {
        Lay(".", "words.txt=words.txt G.fst=G.fst");
        byte[] bytes = File.ReadAllBytes(Sample(sample));
        var job = new Job { Threads = 1, MemoryLimit = 64 << 20 };
        int refused = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            Folder.Write(sample, Mutator.Mutate(bytes, new SeededRandom(seed)));
            if (ReadOrNull(Folder[sample == "words.txt" ? "G.fst" : sample], job) is null) refused++;
        }

        Assert.InRange(refused, 75, 150);
    }

    private static LanguageModel? ReadOrNull(string path, Job job)
    {
        try
        {
            return ModelFile.Read(path, job);
        }
        catch (LmAdaptException)
        {
            return null;
        }
    }

    private static string[] Entries(LanguageModel source)
    {
        BackoffModel model = source.ToBackoff(new Job());
        return [.. Enumerable.Range(1, (int)model.Trie.NodeCount - 1).Select(Entry)];

        string Entry(int node)
        {
            float backoff = node < model.Backoffs.Length ? model.Backoffs[node] + 0 : 0;
            return $"{string.Join(" ", model.Trie.NGram(node))}: {model.Probabilities[node]} {backoff}";
        }
    }
}
