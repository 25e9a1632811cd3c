using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Storage;
using LmAdapt.Tests.Input;
using LmAdapt.Text;

namespace LmAdapt.Tests.Formats.Kaldi;

public sealed class KaldiLatticeTests(Judges judges) : KaldiSamples, IClassFixture<Judges>
{
    // "we plant beans" has graph and acoustic costs of 4 and 30, and "we plant peas" of 6 and 29. A bar stands for a line end.
    private const string Compact = "talk-1 |0 1 9 1,10,1_1_1|1 2 7 1,-5,2_2|2 3 2 1.5,25,4|2 3 6 3.5,24,4|3 0.5,0,6_6||";
    private const string Plain = "talk-1|5 1 1 9 1,10|1 7 0 0|7 2 2 7 1,-5|2 3 4 2 2,25|2 4 4 6 4,24|3|4";
    private const string Spelt = "talk-1|0 1 we 1,10,|1 4 <eps>|4 2 plant 1,-5,|2 3 beans 2,25,|2 3 peas 4,24,|2 3 bees Infinity,Infinity,|3|";

    private static readonly LatticeReadOptions WithWords = new() { Words = SymbolTable.ReadText(Sample("words.txt"), new Job()) };

    [Theory]
    [InlineData(Compact)]
    [InlineData(Plain)]
    [InlineData(Spelt)]
    public void EverySpellingGivesTheSamePaths(string text)
    {
        Lattice lattice = Assert.Single(Read(text, WithWords));
        Assert.Equal("talk-1", lattice.Id);
        Assert.Equal(("we plant beans", -70.0), Best(lattice, null, 10));
        Assert.Equal(("we plant peas", -30.5), Best(lattice, null, 0.25));
    }

    [Fact]
    public void TheOldModelIsSubtractedAndTheRestOfTheGraphCostStays()
    {
        BackoffModel adapted = Peas();
        Lattice lattice = Assert.Single(Read(Compact, WithWords with { FirstPassModel = Base }));
        Assert.Equal(("we plant beans", -70.0), Best(lattice, null, 10));
        Assert.Equal(("we plant beans", -70.0), Best(lattice, Base, 10));

        double graph = -6 - NaturalLog(Base, "we plant peas") + NaturalLog(adapted, "we plant peas");
        (string words, double score) = Best(lattice, adapted, 10);
        Assert.Equal("we plant peas", words);
        Assert.Equal(-29 + (10 * graph), score, 1e-3);
    }

    [Fact]
    public void RescoringWithoutTheOldModelOrWithAWrongOneIsRefused()
    {
        Assert.Equal("FirstPassModelNeeded", Assert.Throws<LmAdaptException>(() => new Rescorer(Read(Compact, WithWords), Base, Job)).Id);
        Assert.Equal("WrongFirstPassModel", Assert.Throws<LmAdaptException>(() => Read(Compact, WithWords with { FirstPassModel = Toy.Model(1) })).Id);
    }

    [Fact]
    public void AFolderSuppliesBothTheOldModelAndTheWords()
    {
        LatticeReadOptions options = LatticeReadOptions.Default.WithFirstPass(Lay("lang", "G.fst=G.fst words.txt=words.txt"), Job);
        Assert.Equal(("we plant beans", -70.0), Best(Assert.Single(Read(Compact, options)), Base, 10));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AWordListBesideTheLatticesIsUsedAloud()
    {
        Assert.Equal("VocabularyNeeded", Assert.Throws<LmAdaptException>(() => Read(Compact, LatticeReadOptions.Default)).Id);
        Lay(".", "words.txt=words.txt");
        Assert.Equal("talk-1", Assert.Single(LatticeFile.ReadAll([Folder.Root], LatticeReadOptions.Default, Job)).Id);
        Assert.Contains("-Vocabulary", Assert.Single(Warnings));
    }

    [Fact]
    public void WordsHaveTimesOnlyWithAFrameShift()
    {
        Assert.All(Words(WithWords), word => Assert.Null(word.Start));
        Assert.Equal([(0, 0.09), (0.09, 0.15), (0.15, 0.18)], Words(WithWords with { FrameShift = 0.03 }).Select(Times));

        IEnumerable<SpokenWord> Words(LatticeReadOptions options) =>
            new Rescorer(Read(Compact, options), null, Job).BestPaths(new()).Utterances[0].GetWords();

        static (double, double) Times(SpokenWord word) => (Math.Round(word.Start!.Value, 6), Math.Round(word.End!.Value, 6));
    }

    [Fact]
    public void AnEmptyLatticeKeepsItsUtterance()
    {
        Transcript heard = new Rescorer(Read("talk-0 ||" + Compact, WithWords), null, Job).BestPaths(new());
        Assert.Equal(["", "we plant beans"], heard.Utterances.Select(utterance => utterance.Text));
        Assert.Contains("talk-0 is empty", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("a|0 1 9 1,1,|1 2 7 1,1,|1 0,0,", "DanglingLink", 3)]
    [InlineData("a|0 1 9 1,1,|1 2 70 1,1,|2", "WrongVocabulary", 3)]
    [InlineData("a|0 1 9 1,1,|1 2 7 nan,1,|2", "InvalidLattice", 3)]
    [InlineData("a|0 1 9 1,1,|1|b|0 1 9 1,1,|1", "InvalidLattice", 4)]
    [InlineData("a|0 1 9 1,1,|1 0 7 1,1,|1", "LatticeCycle", 3)]
    public void FaultsAreNamedWithTheirLine(string text, string id, int line)
    {
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => Read(text, WithWords));
        Assert.Equal((id, line), (error.Id, (int)error.Line));
    }

    [Fact]
    public void ASubtractedLatticeIsStoredWhole()
    {
        Lattice lattice = Assert.Single(Read(Compact, WithWords with { FirstPassModel = Base }));
        StoreFile.Write(Folder["lattice.bin"], lattice, Job);
        foreach (string path in (string[])[Folder["lattice.bin"], Outside.Checkout("tests/Unit/Stored/lattice-v2.bin")])
        {
            Lattice stored = LatticeFile.Read(path, LatticeReadOptions.Default, Job);
            Assert.Equal(lattice.Header, stored.Header);
            Assert.Equal(Best(lattice, Peas(), 10), Best(stored, Peas(), 10));
        }
    }

    [Theory]
    [InlineData("lattices.txt")]
    [InlineData("lattices.ark")]
    public void DamagedArchivesGiveLatticesOrAClearError(string sample)
    {
        byte[] sound = File.ReadAllBytes(Sample(sample));
        LatticeReadOptions options = WithWords with { FirstPassModel = Base };
        Assert.Equal("we plant beans", Best(Assert.Single(LatticeFile.ReadAll([Sample(sample)], options, Job)), Base, 10).Words);
        for (int seed = 0; seed < 200; seed++)
        {
            string path = Folder.Write(sample, Mutator.Mutate(sound, new SeededRandom(seed)));
            Exception? error = Record.Exception(() => new Rescorer(LatticeFile.ReadAll([path], options, Job), Base, Job).BestPaths(new()));
            Assert.True(error is null or LmAdaptException, $"Seed {seed}: {error}");
        }
    }

    [KaldiFact]
    public void OurRescoringOfKaldisLatticesIsKaldis()
    {
        ModelFile.WriteLike(Folder["G.carpa"], Peas(), judges["big/rescore/G.carpa"], Job);
        Folder.Write("scores.txt", Judges.Scores([1, 2, 4], [1, 3, 4, 5], [4, 5, 3]));
        double[] costs = Judges.Numbers(Judges.Run(Folder, $"""
            latgen-faster-mapped '{judges["mono.mdl"]}' '{judges["big/graph/HCLG.fst"]}' ark,t:scores.txt ark:- | gzip > lat.1.gz
            gunzip -c lat.1.gz | lattice-copy ark:- ark,t:compact.txt
            lattice-copy --write-compact=false ark:compact.txt ark,t:plain.txt
            lattice-copy --write-compact=false ark:compact.txt ark:plain.ark
            lattice-lmrescore-const-arpa --lm-scale=-1 ark:compact.txt '{judges["big/rescore/G.carpa"]}' ark:- |
                lattice-lmrescore-const-arpa ark:- G.carpa ark:- | lattice-1best --acoustic-scale=0.1 ark:- ark:- |
                nbest-to-linear ark:- ark:/dev/null ark,t:words.int ark,t:graph.txt ark,t:acoustic.txt
            paste graph.txt acoustic.txt | awk '{"{ print 10 * $2 + $4 }"}'
            """));
        string[] paths = [.. File.ReadAllLines(Folder["words.int"]).Select(line => Judges.Numbers(line.Substring(line.IndexOf(' '))))
            .Select(labels => string.Join(" ", labels.Select(label => WithWords.Words!.WordOf((int)label))))];
        Assert.Equal("we plant peas", paths[0]);

        LanguageModel adapted = ModelFile.Read(Folder["G.carpa"], Job);
        LatticeReadOptions options = LatticeReadOptions.Default.WithFirstPass(judges["lang"], Job);
        foreach (string file in (string[])["lat.1.gz", "compact.txt", "plain.txt", "plain.ark"])
        {
            (string Words, double Score)[] ours = [.. LatticeFile.ReadAll([Folder[file]], options, Job).Select(lattice => Best(lattice, adapted, 10))];
            Assert.Equal(paths, ours.Select(best => best.Words));
            Assert.Equal(costs, ours.Select(best => -best.Score), (a, b) => Math.Abs(a - b) < 0.02);
        }
    }

    private static double NaturalLog(LanguageModel model, string sentence) => -KaldiJudgeTests.Cost(model, sentence.Split(' '));

    private static (string Words, double Score) Best(Lattice lattice, LanguageModel? model, double factor)
    {
        (string, double) best = default;
        new Rescorer([lattice], model, new Job()).Visit(new() { LmFactor = factor }, "", (_, expanded, weights) =>
        {
            (int[] links, double score) = expanded.BestPath(weights);
            best = (string.Join(" ", Rescorer.Words(lattice, links)), Math.Round(score, 4));
        });
        return best;
    }

    private Lattice[] Read(string text, LatticeReadOptions options) =>
        LatticeFile.ReadAll([Folder.Write("lattices.txt", text.Replace('|', '\n'))], options, Job);
}
