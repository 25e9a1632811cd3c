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
    [InlineData("# made from our notes\nwas 3 W AA Z\nwas 1 W AH Z\n'em 12 AH M\n")]
    [InlineData("was @-2.0 was [it was] W AA Z\nwas @-0.5 {was} W AH Z\n\"'em\" {} :0.5 AH M\nDICEND\n")]
    [InlineData("was @-2.0 was W AA Z\nwas @-1 W AH Z\n'em [them all] AH M\n")]
    public void Every_layout_gives_the_same_words_and_phones(string content) => Assert.Equal(
        Sample.Select(entry => (entry.Word, entry.Phones)), Read(folder.Write("lexicon", content)).Normalized().Entries.Select(entry => (entry.Word, entry.Phones)));

    [Theory]
    [InlineData(LexiconFormat.Cmu, "was W AA Z\nwas(2) W AH Z\n'em AH M\n")]
    [InlineData(LexiconFormat.Kaldi, "was 0.25 W AA Z\nwas 0.75 W AH Z\n'em 1.0 AH M\n")]
    [InlineData(LexiconFormat.Htk, "\"'em\" ['em] 1.0 AH M\nwas [was] 0.25 W AA Z\nwas [was] 0.75 W AH Z\n")]
    public void Each_layout_is_written_and_read_back(LexiconFormat format, string expected)
    {
        LexiconFile.Write(new("sample", Sample), folder["out"], format, new Job());
        Assert.Equal(expected, File.ReadAllText(folder["out"]));
        Assert.Equal(Sample[2] with { Probability = format == LexiconFormat.Cmu ? null : 1 }, Read(folder["out"]).GetPronunciations("'em").Single());
    }

    [Fact]
    public void Digits_braces_and_at_signs_can_be_phones() => Assert.Equal(
        ["d 2", "2 z", "{ t", "@ b aU t", "{ b j }"],
        Read(folder.Write("sampa", "deux d 2\neuse 2 z\nat { t\nabout @ b aU t\nabu { b j }\n")).Entries.Select(entry => entry.Phones));

    [Fact]
    public void Counts_become_shares_and_logarithms_probabilities()
    {
        Assert.Equal([0.75, 0.25], Read(folder.Write("counts", "a 3 AH\na 1 EY\n")).Entries.Select(entry => entry.Probability));
        Assert.Equal(0.01, Read(folder.Write("julius", "a @-2.0 a [a] AH\n")).Entries.Single().Probability!.Value, 1e-9);
    }

    [Theory]
    [InlineData(LexiconFormat.Julius, "words.dict", "<s> [] SIL\n</s> [] SIL\nwas @-0.60206 was [was] W AA Z\nwas @-0.124939 was [was] W AH Z\n'em ['em] AH M\n")]
    [InlineData(LexiconFormat.Kaldi, "lexicon.txt", "<UNK> SPN\nwas W AA Z\nwas W AH Z\n'em AH M\n")]
    [InlineData(LexiconFormat.Kaldi, "lexiconp.txt", "<UNK> 1.0 SPN\nwas 0.25 W AA Z\nwas 0.75 W AH Z\n'em 1.0 AH M\n")]
    public void A_decoder_gets_the_entries_that_it_requires(LexiconFormat format, string name, string expected)
    {
        var sample = new Lexicon("sample", Sample);
        LexiconFile.Write(MarkerEntries.Add(sample, sample, format, "<UNK>", null, new Job()), folder[name], format, new Job());
        Assert.Equal(expected, File.ReadAllText(folder[name]));
    }

    [Fact]
    public void Markers_take_the_lexicons_own_silence_or_the_users()
    {
        Lexicon own = Read(folder.Write("own", "<s> [] silB\n</s> [] silE\na [a] ah\n"));
        Lexicon words = own.Match(Vocabulary.Of(["a"]), new Job());
        Assert.Equal(["silB", "silE", "ah"], MarkerEntries.Add(words, own, LexiconFormat.Htk, "<unk>", null, new Job()).Entries.Select(entry => entry.Phones));
        Assert.Equal(["sp", "sp", "ah"], MarkerEntries.Add(words, own, LexiconFormat.Htk, "<unk>", "sp", new Job()).Entries.Select(entry => entry.Phones));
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
