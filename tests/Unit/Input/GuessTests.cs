using LmAdapt.Compat;
using LmAdapt.Estimation;
using LmAdapt.Formats;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Tests.Input;

/// <summary>Text is never changed or misread in silence.</summary>
public sealed class GuessTests : Reading
{
    [Theory]
    [InlineData("0:01\nwe plant beans\n0:04\nin may")]
    [InlineData("2024-05-01 we plant beans\n2024-05-02 in may")]
    [InlineData("<diary>\n<day n=\"1\">we plant beans</day>\n</diary>")]
    [InlineData("# Beans\nWe use [twine](https://example.org).")]
    [InlineData("rows = 3\nplant(rows);")]
    [InlineData("beans B IY N Z\nplant P L AE N T")]
    [InlineData("a.wav we plant beans\nb.wav in may")]
    [InlineData("we plant beans\twir pflanzen Bohnen\nin may\tim Mai")]
    [InlineData("0.5 -1.25 3\n1.5 2 -7")]
    [InlineData("Ann: we plant beans\nBen: in may")]
    [InlineData("1 we plant beans\n1 in may\n2 and wait")]
    public void LinesOfAnotherShapeAreNotProseInSilence(string content)
    {
        string path = Folder.Write("a.txt", content);
        string[] sentences = Sentences(path);
        bool isReadAsProse = sentences.Length == content.Split('\n').Length && sentences[0] == content.Split('\n')[0].Replace('\t', ' ');
        if (isReadAsProse) Assert.Contains("-Format", Assert.Single(Warnings));

        Warnings.Clear();
        Assert.Equal(content.Replace('\t', ' ').Split('\n'), Sentences(path, new() { Format = TextFormat.Text }));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("We met at 10:30.\nIt rained.")]
    [InlineData("<s> we plant beans </s>\n<s> in <unk> </s>")]
    [InlineData("Remember: water them.\nThey cost 3.50, or 1,200 a year.\nThat was in 2020")]
    [InlineData("WE ARE AT IT\nI GO UP TO IT")]
    public void ProseDrawsNoWarning(string content)
    {
        Assert.Equal(content.Split('\n').Length, Sentences(Folder.Write("a.txt", content)).Length);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void TheQuickTestForProseNeverChangesAResult()
    {
        string[] samples = [.. TextFormatTests.Samples.Values, "We plant beans.\nThey grow, and we wait.\n", "text,id\nwe plant beans,a\n"];
        Assert.True(ProseTest.IsCertain(Utf8(samples[samples.Length - 2])));
        for (int seed = 0; seed < 200; seed++)
        {
            byte[] content = Mutator.Mutate(Utf8(samples[samples.Length - 1 - (seed % samples.Length)]), new(seed));

            // Only a .txt file takes the quick test.
            if (ProseTest.IsCertain(content)) Assert.Equal(Outcome("a.other", content), Outcome("a.txt", content));
        }

        string Outcome(string name, byte[] content)
        {
            Warnings.Clear();
            name = $"{Guid.NewGuid():N}{name}";
            string[] sentences = [];
            Exception? error = Record.Exception(() => sentences = Sentences(Folder.Write(name, content)));
            return $"{string.Join("/", sentences)} {(error as LmAdaptException)?.Id} {(error is null ? Warnings.Count : 0)}";
        }
    }

    [Fact]
    public void ManyOddLinesAreOneWarning()
    {
        var odd = new OddLines("a.txt", "were left out", "Mend them.");
        foreach (int line in new[] { 4, 9, 12 }) odd.Add(new(line, $"odd\t{line}"));
        odd.Say(Job);
        Assert.Equal("a.txt, line 4: 3 lines were left out. The first is 'odd 4'. Mend them.", Assert.Single(Warnings));
    }

    [Fact]
    public void VerbatimTokensStayApartWhereverTheyGo()
    {
        // Among them are a no-break space, U+0340, which composes to U+0300, and the Greek question mark, which composes to a semicolon.
        string[] tokens = [.. Enumerable.Range(0, 9000).Select(id => ((char)(id + 100)).ToString()), ";", "\uFEFF", "e\u0301"];
        string[] lines = [string.Join(" ", tokens.Take(500)), string.Join(" ", tokens.Skip(500).Reverse().Skip(1)), tokens[tokens.Length - 1]];
        Corpus corpus = Corpus.FromFiles([Folder.Write("a.txt", string.Join("\n", lines))], new() { Verbatim = true });
        Assert.Equal(tokens.Length + Vocabulary.FirstWord, corpus.Read(Job).Vocabulary.Count);

        Corpus plain = Corpus.FromLines(["more"]);
        StoreFile.Write(Folder["stored"], corpus, Job);
        Corpus[] copies = [corpus, Corpus.Concatenate([corpus, plain]), CorpusUnion.Of([corpus, plain], Job), StoreFile.Read<Corpus>(Folder["stored"], "a corpus", Job)];
        foreach (Corpus copy in copies)
        {
            CorpusOutput.Export(copy.Read(Job), Folder["out.txt"], original: false, separateDocuments: false, Job);
            Assert.Equal(lines, File.ReadAllText(Folder["out.txt"]).Split('\n').Take(3));
            Assert.True(copy.Read(Job).Documents[0].Origin.Source.Options.Verbatim);
        }

        ModelFile.Write(Folder["a.arpa"], Estimator.Estimate(corpus, new() { Order = 2 }, Job.Quiet()), ModelFormat.Arpa, Job);
        Assert.Empty(tokens.Except(ModelFile.Read(Folder["a.arpa"], Job).Vocabulary.GetWords()));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void ColourCodesAndNulsAreNoPartOfAWord()
    {
        Assert.Equal(["we plant beans"], Sentences(Folder.Write("a.txt", "\e[38;5;71mwe\e[0m pl\e[1mant\0 beans\e[K\n\0\0\0\0")));
        Assert.Empty(Warnings);
        Assert.Equal(["we plant beans"], Sentences(Folder.Write("b.txt", "we plant be\0ans\n")));
        Assert.Contains("NUL", Assert.Single(Warnings));
        Assert.Equal("NotText", Refusal(Folder.Write("c.txt", new byte[100])).Id);
    }

    [Theory]
    [InlineData("Una col·lecció · nova", "una col·lecció nova")]
    [InlineData("צה״ל ג׳ירפה", "צה״ל ג׳ירפה")]
    [InlineData("Ինչո՞ւ", "ինչու")]
    [InlineData("We use [Kubernetes](https://example.org/a) daily [laughs].", "we use kubernetes daily")]
    public void NormalisingKeepsWordsWhole(string written, string spoken) => Assert.Equal(spoken, Normalizer.Words(written, TextOptions.Default));

    [Theory]
    [InlineData("<meta charset='Windows-31J'>", 932, "蜂①")]
    [InlineData("<meta http-equiv=Content-Type content='text/html; charset=utf-8;'>", 65001, "café")]
    [InlineData("<meta charset=euc-kr>", 949, "똠방")]
    [InlineData("<meta charset=ISO_8859-9>", 1254, "ğ€")]
    [InlineData("<!-- <meta charset=koi8-r> --><meta name=x content='charset=koi8-r'><meta charset=nonsense><meta charset=x-cp1251>", 1251, "пчёлы")]
    public void APageIsDecodedAsABrowserDoes(string head, int codePage, string text) =>
        Assert.Equal([text], Sentences(Folder.Write("a.html", CodePages.Get(codePage).GetBytes($"{head}<p>{text}"))));

    [Fact]
    public void EncodingIsAdvisedOnlyWhereItCanBeGiven()
    {
        string path = Folder.Write("a.txt", [0x63, 0xE9, 10]);
        Assert.Contains("Import-TextCorpus -Encoding", Refusal(path).Message);
        Assert.DoesNotContain("-Encoding", Assert.Throws<LmAdaptException>(() => InputFile.ReadLines(path, null, Job).ToList()).Message);
    }

    [Theory]
    [InlineData("<s>\t2\nwe\t2\n<s> we\t2\n", true, 0)]
    [InlineData("we 3\nwe plant 2\nwe dig 1\n", true, 0)]
    [InlineData("we\t3\nplant\t2\n", true, 1)]
    [InlineData("what a fine film\t1\nnot good\t0\n", false, 0)]
    [InlineData("route 66\nchapter 2\n", false, 0)]
    public void CountsAreToldFromText(string content, bool areCounts, int warnings)
    {
        string path = Folder.Write("a.txt", content);
        Assert.Equal((areCounts, warnings), (CountFile.Recognizes(path, Job), Warnings.Count));
        if (areCounts && warnings == 0) Assert.Contains("Import-NGramCount", Refusal(path).Message);
    }

    [Fact]
    public void AFileThatAWriterHasOpenIsRead()
    {
        string path = Folder.Write("a.txt", "we plant beans\n");
        using var writer = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read);
        Assert.Equal(["we plant beans"], Sentences(path));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(100_000)]
    public void BytesAfterAGzipFileAreLeftOutAloud(int count)
    {
        Assert.Equal(["a b"], Sentences(Folder.Write("a.gz", [.. Gzip(Utf8("a b")), .. Utf8(new string('x', count))])));
        Assert.Contains("follow the gzip data", Assert.Single(Warnings));
    }

    [NeedsFact("zstd", "xz")]
    public void UnusualPackingIsReadOrNamed()
    {
        // A frame with a window of 2 GB and one raw block (RFC 8878, 3.1.1), as zstd --long=31 starts one from a pipe.
        byte[] frame = [0x28, 0xB5, 0x2F, 0xFD, 0, 21 << 3, (3 << 3) | 1, 0, 0, .. Utf8("a b")];
        Assert.StartsWith("a b", Outside.Run("zstd", "-dc", "--long=31", Folder.Write("a.zst", frame)));
        Assert.Equal(["a b"], Sentences(Folder["a.zst"]));

        Outside.Run("xz", "--delta", "--lzma2=preset=0", Folder.Write("b", "a b"));
        LmAdaptException? error = Record.Exception(() => Assert.Equal(["a b"], Sentences(Folder["b.xz"]))) as LmAdaptException;
        Assert.Equal("UnsupportedArchive", error?.Id);
        Outside.Run("xz", "-d", Folder["b.xz"]);
        Assert.Equal(["a b"], Sentences(Folder["b"]));
    }

    [Fact]
    public void OriginalSpellingsAreFoundOnOneLongLine()
    {
        // Counting back from each sentence to the line's start would take billions of steps.
        string[] written = [.. Enumerable.Range(0, 100_000).Select(index => index % 3 == 0 ? "No!" : "No?")];
        SentenceList text = Corpus.FromFiles([Folder.Write("a.txt", string.Join(" ", written))], new() { Normalize = true }).Read(Job);
        Assert.True(written.SequenceEqual(OriginalSpelling.Of(text, Job)));
        int[] some = [.. Enumerable.Range(0, 1000).Select(index => index * 7)];
        Assert.Equal(some.Select(index => written[index]), OriginalSpelling.Of(text.Select(some), Job));
    }
}
