using LmAdapt.Storage;
using LmAdapt.Style;

namespace LmAdapt.Tests.Style;

public class StoredStyleTests
{
    [Fact]
    public void A_tagger_of_version_1_still_tags()
    {
        PosTagger tagger = Open<PosTagger>("pos-tagger");
        Assert.Equal(["D", "N"], tagger.Tag("the", "fly"));
        Assert.Equal(["N", "V"], tagger.Tag("birds", "fly"));
    }

    [Fact]
    public void A_class_model_of_version_1_opens()
    {
        ClassModel model = Open<ClassModel>("class-model");
        Assert.Equal(["cat", "dog"], model.GetWords(model.GetClass("cat")));
        Toy.AssertSumsToOne(model);
    }

    [Fact]
    public void A_weighted_corpus_of_version_1_opens()
    {
        StyleWeightedCorpus corpus = Open<StyleWeightedCorpus>("style-weighted-corpus");
        Assert.Equal((StyleFormula.SentenceRatio, 0.25, "so we see"), (corpus.Formula, corpus.Prior, corpus.Read(new Job()).Text(0)));
        Assert.Equal(1, corpus.MeanWeight, 1e-9);
    }

    private static T Open<T>(string kind)
        where T : class => StoreFile.Read<T>(Outside.Checkout($"tests/Unit/Stored/{kind}-v1.bin"), kind, new Job());
}
