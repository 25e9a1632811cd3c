using LmAdapt.Adaptation;
using LmAdapt.Evaluation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Storage;

namespace LmAdapt.Tests.Storage;

public sealed class BinaryModelTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Models_come_back_without_loss_and_can_be_derived_from()
    {
        var job = new Job();
        MixtureModel mixture = Interpolation.Tune([Toy.Model(1, words: 5), Toy.Model(2, 2, words: 5, first: 2)], Toy.Text(3, words: 6), true, job);
        foreach (LanguageModel model in (LanguageModel[])[Toy.Model(1, 1), Toy.WithGaps(1), mixture])
        {
            LanguageModel read = RoundTrip(model);
            Assert.IsType(model.GetType(), read);
            Toy.AssertSameScores(model, read, 0);
            Toy.AssertSameScores(Mde.Adapt(model, Toy.Text(4), new(), job), Mde.Adapt(read, Toy.Text(4), new(), job), 0);
        }
    }

    [Fact]
    public void Quantising_to_eight_bits_shrinks_the_file_and_keeps_the_perplexity()
    {
        var job = new Job();
        BackoffModel model = Toy.Model(1, sentences: 10_000, words: 200);
        RoundTrip(model);
        long exactBytes = new FileInfo(folder["model.lmb"]).Length;
        LanguageModel read = RoundTrip(model, 8);
        Assert.InRange(new FileInfo(folder["model.lmb"]).Length, 1, exactBytes * 0.4);
        Assert.Equal(1, Perplexity.Measure(read, Toy.Text(2, 500, 200), null, job).Perplexity / Perplexity.Measure(model, Toy.Text(2, 500, 200), null, job).Perplexity, 0.01);
        Toy.AssertSumsToOne(Mde.Adapt(RoundTrip(Toy.Model(1), 3), Toy.Text(2), new(), job));
    }

    [Fact]
    public void Every_altered_byte_and_every_truncation_is_refused()
    {
        RoundTrip(Toy.Model(1, sentences: 3, words: 3));
        byte[] whole = File.ReadAllBytes(folder["model.lmb"]);
        for (int at = 8; at < whole.Length; at++)
        {
            byte[] altered = [.. whole];
            altered[at] ^= 0x10;
            Assert.Equal(at < 12 ? "NewerFormat" : "DamagedFile", Refusal(altered));
            Assert.Equal("DamagedFile", Refusal([.. whole.Take(at)]));
        }

        string Refusal(byte[] bytes) => Assert.Throws<LmAdaptException>(() => ModelFile.Read(folder.Write("bad.lmb", bytes), new Job())).Id;
    }

    // The samples hold a bigram model in which "a b" has -0.25, and "a" has -0.75 and a back-off weight of -0.5.
    [Theory]
    [InlineData("backoff-model-v1.bin", -0.25, -0.5 - 0.75)]
    [InlineData("backoff-model-quantized-v1.bin", -0.25, -0.5 - 0.75)]
    [InlineData("backoff-model-v2.bin", -0.25, -0.5 - 0.75)]
    public void Released_models_still_open(string sample, double stored, double backedOff)
    {
        LanguageModel model = ModelFile.Read(Outside.Checkout($"tests/Unit/Stored/{sample}"), new Job());
        Assert.Equal([5, 2], model.NGramCount);
        Assert.Equal((stored, backedOff), (model.GetLog10Probability("b", "a"), model.GetLog10Probability("a", "a")));
    }

    [Fact]
    public void A_released_mixture_still_opens()
    {
        var mixture = (MixtureModel)ModelFile.Read(Outside.Checkout("tests/Unit/Stored/mixture-model-v1.bin"), new Job());
        Assert.True(mixture.HistoryDependent);
        Assert.Equal(["<unk>", "<s>", "</s>", "a", "b", "c"], mixture.Vocabulary.GetWords());
        Toy.AssertSumsToOne(mixture);
    }

    [Fact]
    public void Every_stored_kind_has_a_sample_of_its_current_version()
    {
        // A trie is only ever stored, packed or not, inside counts or a model.
        IEnumerable<StoredAttribute> kinds = typeof(Job).Assembly.GetTypes().Append(typeof(LmAdapt.Recipes.StoredValue))
            .SelectMany(type => type.GetCustomAttributes(typeof(StoredAttribute), inherit: false).Cast<StoredAttribute>())
            .Where(stored => stored.Kind is not ("ngrams" or "packed-ngrams"));
        Assert.NotEmpty(kinds);
        Assert.All(kinds, stored => Assert.NotNull(StoreFile.Read<object>(Outside.Checkout($"tests/Unit/Stored/{stored.Kind}-v{stored.Version}.bin"), stored.Kind, new Job())));
    }

    private LanguageModel RoundTrip(LanguageModel model, int bits = 0)
    {
        ModelFile.Write(folder["model.lmb"], model, ModelFormat.Binary, new Job(), bits);
        return ModelFile.Read(folder["model.lmb"], new Job());
    }
}
