using LmAdapt.Storage;
using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Tests.Style;

public class TaggerTests
{
    private static Corpus Talk => Corpus.FromFiles([Outside.Checkout("samples/tagged/talk.txt")]);

    [Theory]
    [InlineData(false, "I/PRP don't/VBP+RB know/VB ./.", "Bees/NOUN fly/VBP")]
    [InlineData(true, "i/PRP don't/VBP+RB know/VB", "bees/NOUN fly/VBP")]
    public void A_treebank_keeps_its_own_tags(bool normalize, params string[] expected)
    {
        using var folder = new TempFolder();
        var corpus = Corpus.FromFiles([folder.Write("a.conllu", string.Join("\n", ConlluReaderTests.Sample))], new() { Normalize = normalize });
        Assert.Equal(expected, Lines(TaggedText.AddTags(corpus, Train(Talk), new Job())));
    }

    [Fact]
    public void A_tagger_trained_on_written_text_tags_transcripts() => Assert.Equal(
        ["workers/NNS don't/VBP+RB live/VB long/RB", "it's/PRP+VBZ a/DT small/JJ lantern/NN"],
        Lines(TaggedText.AddTags(Corpus.FromLines(["workers don't live long", "it's a small lantern"]), Train(Talk), new Job())));

    [Fact]
    public void The_context_decides_between_a_word_s_tags()
    {
        PosTagger tagger = Train(Corpus.FromLines(["the/D fly/N rests/V", "birds/N fly/V home/N", "the/D rest/N flies/V", "birds/N rest/V"]));
        Assert.Equal(["D", "N"], tagger.Tag("the", "fly"));
        Assert.Equal(["N", "V"], tagger.Tag("birds", "fly"));
    }

    [Fact]
    public void Accuracy_counts_the_words_of_each_form()
    {
        IReadOnlyList<TagAccuracy> results = TagAccuracy.Measure(Train(Talk), Corpus.FromLines(["It/PRP 's/VBZ a/WRONG box/NN ./."]), TextForm.Both, new Job());
        Assert.Equal([(5L, 4L), (3L, 2L)], results.Select(result => (result.Words, result.Correct)));
    }

    [Fact]
    public void The_same_seed_gives_the_same_file()
    {
        using var folder = new TempFolder();
        Assert.Equal(Bytes(1), Bytes(1));
        Assert.NotEqual(Bytes(1), Bytes(2));

        byte[] Bytes(int seed)
        {
            StoreFile.Write(folder["tagger.bin"], TaggerTrainer.Train(Talk, new() { Seed = seed }, new Job()), new Job());
            return File.ReadAllBytes(folder["tagger.bin"]);
        }
    }

    [Fact]
    public void A_word_without_a_tag_names_its_line()
    {
        Assert.All(new[] { new[] { "a/X", "b/X c" }, ConlluReaderTests.Rows("1 a X X", "2 b _ _") }, lines =>
        {
            LmAdaptException error = Assert.Throws<LmAdaptException>(() => Train(Corpus.FromLines(lines)));
            Assert.Equal(("MissingTag", 2L), (error.Id, error.Line));
        });
    }

    [NeedsTheory(Data = true)]
    [InlineData("ewt/train", "ewt/test", TagSet.Specific, 0.93)]
    [InlineData("ja-gsd/dev", "ja-gsd/test", TagSet.Universal, 0.88)]
    [Trait("Category", "Accuracy")]
    public void Public_treebanks_are_tagged_well(string train, string test, TagSet tagSet, double least)
    {
        PosTagger tagger = TaggerTrainer.Train(Corpus.FromFiles([Outside.Data($"tagged/{train}.conllu")]), new() { TagSet = tagSet }, new Job());
        Assert.InRange(TagAccuracy.Measure(tagger, Corpus.FromFiles([Outside.Data($"tagged/{test}.conllu")]), TextForm.Written, new Job())[0].Accuracy, least, 1);
    }

    private static PosTagger Train(Corpus corpus) => TaggerTrainer.Train(corpus, new(), new Job());

    private static IEnumerable<string> Lines(Corpus corpus) => Enumerable.Range(0, corpus.Read(new Job()).Count).Select(corpus.Read(new Job()).Text);
}
