using LmAdapt.Speech;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

public sealed class LexiconTests : IDisposable
{
    private static readonly Pronunciation[] Sample = [new("was", "W AA Z", 0.25), new("was", "W AH Z", 0.75), new("'em", "AH M", 1)];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(";;; comment\nWAS  W AA1 Z\nWAS(1)  W AH0 Z # weak\nWAS(2)  W AH1 Z\n'EM  AH0 M\n")]
    [InlineData("was [was] 0.25 W AA Z\nwas [] W AH Z\n\\047em AH M\n")]
    [InlineData("was\tW AA Z\nwas\tW AH Z\n'em\tAH M")]
    [InlineData("was 1 W AA Z\nwas 0.5 0.2 1.31 0.9 W AH Z\n'em 1e-3 AH M\n")]
    public void Every_layout_gives_the_same_words_and_phones(string content) => Assert.Equal(
        Sample.Select(entry => (entry.Word, entry.Phones)), Read(folder.Write("lexicon", content)).Normalized().Entries.Select(entry => (entry.Word, entry.Phones)));

    [Theory]
    [InlineData(LexiconFormat.Cmu, "was W AA Z\nwas(2) W AH Z\n'em AH M\n")]
    [InlineData(LexiconFormat.Kaldi, "was 0.25 W AA Z\nwas 0.75 W AH Z\n'em 1.0 AH M\n")]
    [InlineData(LexiconFormat.Htk, "\\'em ['em] 1.0 AH M\nwas [was] 0.25 W AA Z\nwas [was] 0.75 W AH Z\n")]
    public void Each_layout_is_written_and_read_back(LexiconFormat format, string expected)
    {
        LexiconFile.Write(new("sample", Sample), folder["out"], format, new Job());
        Assert.Equal(expected, File.ReadAllText(folder["out"]));
        Assert.Equal(Sample[2] with { Probability = format == LexiconFormat.Cmu ? null : 1 }, Read(folder["out"]).GetPronunciations("'em").Single());
    }

    [Fact]
    public void The_stored_form_opens_now_and_in_its_first_version()
    {
        StoreFile.Write(folder["out"], new Lexicon("sample", Sample), new Job());
        Assert.Equal(Sample, Read(folder["out"]).Entries);
        Assert.Equal(Sample, Read(Outside.Checkout("tests/Unit/Stored/lexicon-v1.bin")).Entries);
    }

    [Fact]
    public void A_word_without_phones_is_named_with_its_line()
    {
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => Read(folder.Write("lexicon", "a AH\n\nthe\n")));
        Assert.Equal(("InvalidLexicon", 3), (error.Id, error.Line));
    }

    [Fact]
    public void A_models_variant_tokens_bring_their_own_phones() => Assert.Equal(
        [Sample[2], new("was{W_AH_Z}", "W AH Z", null)], new Lexicon("sample", Sample).Match(Vocabulary.Of(["'em", "was{W_AH_Z}", "zebra"]), new Job()).Entries);

    [Theory]
    [InlineData("WAS", "ModelCaseMismatch")]
    [InlineData("war", "LexiconMismatch")]
    public void A_lexicon_that_does_not_fit_the_model_is_refused(string word, string id) =>
        Assert.Equal(id, Assert.Throws<LmAdaptException>(() => new Lexicon("sample", Sample).Match(Vocabulary.Of([word]), new Job())).Id);

    [Fact]
    public void Unidic_readings_become_tokens_of_morae()
    {
        string path = folder.Write("a.conllu", "1\t住民\t_\t_\t_\t_\t_\t_\t_\tUnidicInfo=ジュウミン,住民,住民,住民,ジューミン,\n2\t,\t_\t_\t_\t_\t_\t_\t_\tUnidicInfo=,，,\",\",\",\",,,\n");
        Assert.Equal(["住民{ジュ_ー_ミ_ン} ,"], Variants.FromReadings([path], null, new Job()).Texts());
        Assert.Equal("NoReadings", Assert.Throws<LmAdaptException>(() => Variants.FromReadings([path], "Pron", new Job())).Id);
    }

    [Fact]
    public void Variants_are_counted_and_rare_ones_join_the_commonest()
    {
        Transcript text = Transcripts.Of("a{EY} a{AH} b", "a{AH} a{AH}");
        Assert.Equal([new("a", "AH", 0.75), new Pronunciation("a", "EY", 0.25)], Variants.Count(text.ToCorpus(), new Job()).Entries);
        Assert.Equal(text.Texts(), Variants.WithoutRare(text, 0.25).Texts());
        Assert.Equal(["a{AH} a{AH} b", "a{AH} a{AH}"], Variants.WithoutRare(text, 0.3).Texts());
    }

    private static Lexicon Read(string path) => LexiconFile.Read(path, new Job());
}
