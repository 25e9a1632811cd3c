using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Tests.Formats.Kaldi;

public sealed class KaldiFolderTests : KaldiSamples
{
    private const string Small = "am/final.mdl conf/model.conf graph/HCLr.fst graph/Gr.fst=Gr.fst graph/phones/word_boundary.int";
    private const string Big = "am/final.mdl graph/HCLG.fst graph/words.txt=words.txt rescore/G.fst=G.fst";

    [Theory]
    [InlineData(Small, "graph/Gr.fst")]
    [InlineData(Small + " graph/words.txt=words.txt", "graph/Gr.fst")]
    [InlineData("final.mdl mfcc.conf HCLr.fst Gr.fst=Gr.fst", "Gr.fst")]
    [InlineData("am/final.mdl graph/HCLr.fst graph/Gr.fst=Gr-const.fst graph/words.txt=words.txt", "graph/Gr.fst")]
    [InlineData(Big + " rescore/G.carpa=G.carpa rnnlm/final.raw", "rescore/G.carpa")]
    [InlineData(Big, "rescore/G.carpa")]
    [InlineData("L.fst words.txt=words.txt G.fst=G.fst phones/disambig.int", "G.fst")]
    [InlineData("L.fst words.txt=words.txt G.fst=G.fst G.carpa=G.carpa", "G.carpa")]
    public void AFolderIsReadAndCopiedWithOneFileReplaced(string files, string replaced)
    {
        string original = Lay("original", files);
        Dictionary<string, string> before = Contents(original);
        Toy.AssertSameScores(Base, ModelFile.Read(original, Job), 1e-5);

        // Twice, because users run their scripts again.
        ModelFile.WriteLike(Folder["adapted"], Base, original, Job);
        ModelFile.WriteLike(Folder["adapted"], Peas(), original, Job);
        Assert.Equal(before, Contents(original));
        Dictionary<string, string> after = Contents(Folder["adapted"]);
        Assert.Equal([replaced], after.Except(before).Select(file => file.Key));
        Assert.Empty(before.Keys.Except(after.Keys));

        LanguageModel adapted = ModelFile.Read(Folder["adapted"], Job);
        Toy.AssertSumsToOne(adapted);
        Assert.True(adapted.Probability("peas", "we", "plant") > 0.8);
        Assert.Contains(Warnings, warning => warning.StartsWith(Folder["adapted"], StringComparison.Ordinal) && warning.Contains("okra, kale"));
        Assert.Equal(replaced.EndsWith(".carpa", StringComparison.Ordinal), Warnings.Any(warning => warning.Contains("first pass")));
    }

    [Fact]
    public void AGraphWithTheOldModelInItIsNotCopied()
    {
        ModelFile.WriteLike(Folder["adapted"], Base, Lay("original", Small + " graph/HCLG.fst"), Job);
        Assert.False(File.Exists(Folder["adapted/graph/HCLG.fst"]));
        Assert.Contains("HCLG.fst was not copied", Assert.Single(Warnings));
    }

    [Fact]
    public void ALangFolderWithoutAModelGetsOneAndLosesKaldisCache()
    {
        string lang = Lay("lang", "L.fst L_disambig.fst words.txt=words.txt tmp/LG.fst");
        Assert.Equal("NoModelInFolder", Refusal(lang).Id);
        ModelFile.WriteLike(Folder["lang_test"], Base, lang, Job);
        Assert.Equal(["G.fst", "L.fst", "L_disambig.fst", "words.txt"], Contents(Folder["lang_test"]).Keys.OrderBy(file => file, StringComparer.Ordinal));
    }

    [Fact]
    public void ACompiledGraphAloneIsExplained()
    {
        string original = Lay("original", "am/final.mdl graph/HCLG.fst graph/words.txt=words.txt");
        Assert.Contains("compiled into HCLG.fst", Refusal(original).Message);
        Assert.Equal("NoModelInFolder", Assert.Throws<LmAdaptException>(() => ModelFile.WriteLike(Folder["new"], Base, original, Job)).Id);
        Assert.False(Directory.Exists(Folder["new"]));
    }

    [Fact]
    public void TheFolderThatUnzippingLeavesWillDo()
    {
        Lay("download/vosk-model", Small);
        ModelFile.WriteLike(Folder["adapted"], ModelFile.Read(Folder["download"], Job), Folder["download"], Job);
        Assert.Equal(Contents(Folder["download/vosk-model"]).Keys, Contents(Folder["adapted"]).Keys);
    }

    [Fact]
    public void AModelInAnotherCaseIsRefused()
    {
        string original = Lay("original", Small);
        Assert.Equal("NoCommonWords", Assert.Throws<LmAdaptException>(() => ModelFile.WriteLike(Folder["new"], Toy.Model(1), original, Job)).Id);
        Assert.Equal([original], Directory.GetFileSystemEntries(Folder.Root));
    }

    private static Dictionary<string, string> Contents(string folder) => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
        .OrderBy(file => file, StringComparer.Ordinal)
        .ToDictionary(file => file.Substring(folder.Length + 1).Replace('\\', '/'), file => Convert.ToBase64String(File.ReadAllBytes(file)));
}
