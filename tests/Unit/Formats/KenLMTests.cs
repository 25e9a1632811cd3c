using System.Collections.Concurrent;
using System.Text;
using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Formats;

/// <summary>The expected bytes are those of KenLM's build_binary: see Samples/README.md.</summary>
public sealed class KenLMTests : ModelFileTestBase
{
    public static TheoryData<string> Models => ["order2", "order3", "order4", "order5", "order6", "closed"];

    [Theory]
    [MemberData(nameof(Models))]
    public void Both_formats_equal_build_binary(string name)
    {
        LanguageModel model = Read(Sample($"{name}.arpa"));
        AssertSameBytes($"{name}.trie", Write("trie", model, ModelFormat.KenLMTrie));
        AssertSameBytes($"{name}.probing", Write("probing", model, ModelFormat.KenLMProbing));
    }

    [Theory]
    [InlineData("order2.q", 5, 0)]
    [InlineData("order4.q", 5, 0)]
    [InlineData("order2.a", 0, 22)]
    [InlineData("order4.a", 0, 22)]
    public void Options_equal_those_of_build_binary(string sample, int quantizeBits, int pointerBits)
    {
        var target = new ModelTarget(Folder["ours"]) { QuantizeBits = quantizeBits, PointerBits = pointerBits };
        ModelFile.Write(ArpaOf(sample), target, ModelFile.Named(ModelFormat.KenLMTrie), Job);
        AssertSameBytes(sample, target.Path);
    }

    [Theory]
    [InlineData("order2.qa")]
    [InlineData("order3.qa")]
    [InlineData("order4.qa")]
    [InlineData("order5.qa")]
    [InlineData("order6.qa")]
    [InlineData("closed.qa")]
    [InlineData("gaps.qa")]
    [InlineData("gaps.trie")]
    [InlineData("order3.p2")]
    [InlineData("order3.trie-v")]
    [InlineData("order3.probing-v")]
    public void Like_takes_every_option_from_the_original(string sample) =>
        AssertSameBytes(sample, WriteLike("ours", ArpaOf(sample), Sample(sample)));

    [Fact]
    public void A_computed_model_gives_the_file_that_its_ARPA_file_would()
    {
        BackoffModel model = Estimator.Estimate(Corpus.FromFiles([Sample("text.txt")]), new() { Order = 4 }, new Job());
        AssertSameBytes("order4.trie", Write("trie", model, ModelFormat.KenLMTrie));
        AssertSameBytes("order4.probing", Write("probing", model, ModelFormat.KenLMProbing));
    }

    [Theory]
    [MemberData(nameof(Models))]
    [InlineData("gaps")]
    public void Exact_files_read_back_as_their_ARPA_file(string name)
    {
        string expected = ArpaText(Read(Sample($"{name}.arpa")));
        Assert.Equal(expected, ArpaText(Read(Sample($"{name}.trie"))));
        Assert.Equal(expected, ArpaText(Read(Sample($"{name}.probing"))));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("order2.a")]
    [InlineData("order4.a")]
    [InlineData("order3.p2")]
    [InlineData("order3.rest")]
    public void Other_layouts_read_back_too(string sample) =>
        Assert.Equal(ArpaText(ArpaOf(sample)), ArpaText(Read(Sample(sample))));

    [Theory]
    [InlineData("order2.q")]
    [InlineData("order4.q")]
    [InlineData("order3.qa")]
    [InlineData("order6.qa")]
    [InlineData("gaps.qa")]
    public void Quantised_files_keep_every_ngram_and_derive_without_a_warning(string sample)
    {
        string[][] expected = Entries(ArpaOf(sample));
        LanguageModel model = Read(Sample(sample));
        string[][] actual = Entries(model);
        Assert.Equal(expected.Select(entry => entry[1]), actual.Select(entry => entry[1]));
        double[] errors = [.. expected.Zip(actual, (exact, rounded) => Math.Abs(Number(exact[0]) - Number(rounded[0])))];
        Assert.InRange(errors.Average(), 0, 0.02);
        Assert.True(LmAdapt.Evaluation.NormalizationReport.Of(model.Normalized(Job), Job).IsNormalized);
        Assert.Empty(Warnings);

        string[][] Entries(LanguageModel of) =>
            [.. ArpaText(of).Split('\n').Select(line => line.Split('\t')).Where(fields => fields.Length > 1)];

        static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData("order3")]
    [InlineData("closed")]
    [InlineData("gaps")]
    public void A_probing_file_scores_without_being_listed(string name)
    {
        var stages = new ConcurrentBag<string>();
        var job = new Job { OnProgress = (stage, _) => stages.Add(stage) };
        LanguageModel expected = Read(Sample($"{name}.arpa"));
        LanguageModel model = ModelFile.Read(Sample($"{name}.probing"), job);
        string[] lines = [.. File.ReadAllLines(Sample("text.txt")), "the ferry leaves the harbour at the tide turns"];
        SentenceList text = Corpus.FromLines(lines).Read(job);
        Assert.Equal(
            TextScorer.Tokens(expected, text, job), TextScorer.Tokens(model, text, job), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.DoesNotContain("Listing 2-grams", stages);
        Assert.Equal(model.ToBackoff(job).NGramCount, model.NGramCount);
        Assert.Contains("Listing 2-grams", stages);
    }

    [Theory]
    [InlineData(ModelFormat.KenLMTrie)]
    [InlineData(ModelFormat.KenLMProbing)]
    public void Random_pruned_models_keep_every_score(ModelFormat format)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            BackoffModel model = Toy.WithGaps(seed);
            LanguageModel read = Read(Write("model", model, format));
            Toy.AssertSameScores(model, read, 1e-6);
            Toy.AssertSameScores(model, read.ToBackoff(Job), 1e-6);
        }
    }

    // Large enough for several runs of packed records, and for the listing to work region by region.
    [Theory]
    [InlineData(ModelFormat.KenLMTrie)]
    [InlineData(ModelFormat.KenLMProbing)]
    public void A_large_model_comes_back_whole_and_threads_change_nothing(ModelFormat format)
    {
        BackoffModel model = Toy.Model(3, sentences: 45_000, words: 3000);
        Assert.True(model.NGramCount[2] > 100_000);
        ModelFile.Write(Folder["one"], model, format, new() { Threads = 1 });
        ModelFile.Write(Folder["four"], model, format, new() { Threads = 4 });
        Assert.True(File.ReadAllBytes(Folder["one"]).AsSpan().SequenceEqual(File.ReadAllBytes(Folder["four"])));
        Assert.True(ArpaText(model) == ArpaText(Read(Folder["one"])));
    }

    [Fact]
    public void Like_a_probing_file_keeps_its_word_ids_and_appends_new_words()
    {
        BackoffModel larger = WordEditing.Add(Read(Sample("order3.arpa")), Vocabulary.Of(["anchor"]), null, Job);
        byte[] original = File.ReadAllBytes(Sample("order3.probing"));
        Assert.Equal(WordsAtEnd(original) + "anchor\0", WordsAtEnd(File.ReadAllBytes(WriteLike("ours", larger, Sample("order3.probing")))));

        static string WordsAtEnd(byte[] file) =>
            Encoding.UTF8.GetString(file.AsSpan(file.AsSpan().LastIndexOf("<unk>\0"u8)).ToArray());
    }

    [Theory]
    [InlineData("order3.trie-v")]
    [InlineData("order3.probing-v")]
    public void A_file_without_words_takes_them_from_any_text_that_has_them_all(string sample)
    {
        Assert.Equal("VocabularyNeeded", Refusal(() => Read(Sample(sample))).Id);
        string tooFew = Folder.Write("few.txt", File.ReadAllText(Sample("text.txt")).Replace("gulls", "terns"));
        LmAdaptException error = Refusal(() => ModelFile.Read(Sample(sample), tooFew, Job));
        Assert.Equal("WrongVocabulary", error.Id);
        Assert.Contains("lacks 1 of", error.Message);
        foreach (string words in (string[])["text.txt", "order2.arpa", "order2.trie"])
        {
            Assert.Equal(ArpaText(ArpaOf(sample)), ArpaText(ModelFile.Read(Sample(sample), Sample(words), Job)));
        }
    }

    [Theory]
    [InlineData(49, '6', "UnknownModelVersion", "version 6")]
    [InlineData(96, 9, "UnknownModelVersion", "type 9")]
    [InlineData(104, 7, "UnknownModelVersion", "layout 7")]
    [InlineData(63, 0, "DamagedFile", "header")]
    [InlineData(88, 1, "DamagedFile", "order as 1")]
    [InlineData(122, 0x7F, "DamagedFile", "cannot hold")]
    public void An_altered_header_is_named(int offset, int value, string id, string cause)
    {
        LmAdaptException error = Refusal(() => Read(Altered(Sample("order3.trie"), bytes => bytes[offset] = (byte)value)));
        Assert.Equal(id, error.Id);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void An_unfinished_file_is_named()
    {
        string path = Altered(Sample("order3.trie"), bytes => "incomplete\n\0\0\0\0\0\0"u8.CopyTo(bytes.AsSpan(34)));
        Assert.Contains("did not finish", Refusal(() => Read(path)).Message);
    }

    [Theory]
    [InlineData("order3.trie")]
    [InlineData("order3.probing")]
    public void An_altered_word_is_caught_by_its_hash(string sample) =>
        Assert.Contains("hash", Refusal(() => Read(Altered(Sample(sample), bytes => bytes[^2] ^= 1))).Message);

    [Fact]
    public void A_listing_that_cannot_be_proved_complete_is_an_error()
    {
        // Adding a multiple of the table's size to a key leaves its home as it was, so only the listing can notice.
        string path = AlterTrigram((bytes, offset, slots) =>
            BitConverter.GetBytes(BitConverter.ToUInt64(bytes, offset) + (ulong)slots).CopyTo(bytes, offset));
        LanguageModel model = Read(path);
        LmAdaptException error = Refusal(() => model.ToBackoff(Job));
        Assert.Equal("IncompleteListing", error.Id);
        Assert.Contains($"{model.NGramCount[2] - 1} of the file's {model.NGramCount[2]} 3-grams", error.Message);
    }

    [Fact]
    public void A_lost_entry_is_noticed_on_opening() =>
        Assert.Equal(
            "DamagedFile", Refusal(() => Read(AlterTrigram((bytes, offset, _) => Array.Clear(bytes, offset, sizeof(ulong))))).Id);

    [Fact]
    public void Of_two_ngrams_with_one_key_the_more_plausible_is_listed_whichever_comes_first()
    {
        using var level = new ListedLevel(2, Job);
        Func<int, int, double> plausibility = (prefix, _) => prefix == 7 ? -3 : -9;
        level.Record(0, 7, 1, plausibility);
        level.Record(0, 2, 5, plausibility);
        level.Record(1, 2, 5, plausibility);
        level.Record(1, 7, 1, plausibility);
        Assert.Equal([7, 1, 7, 1], [level.Prefix(0), level.Suffix(0), level.Prefix(1), level.Suffix(1)]);
        Assert.Equal(2, level.Count);
    }

    [Fact]
    public void A_probing_model_is_stored_as_its_listing() =>
        Assert.Equal(File.ReadAllText(Sample("order3.arpa")), ArpaText(Read(Write("a.lmb", Read(Sample("order3.probing")), ModelFormat.Binary))));

    [Fact]
    public void Orders_that_KenLM_does_not_take_are_named()
    {
        Assert.Equal("OrderNotSupported", Refusal(() => Write("a", Toy.Model(1, order: 1), ModelFormat.KenLMTrie)).Id);
        Write("b", Toy.Model(1, order: 7), ModelFormat.KenLMProbing);
        Assert.Contains("KENLM_MAX_ORDER=7", Assert.Single(Warnings));
    }

    private static void AssertSameBytes(string sample, string path) =>
        Assert.Equal(File.ReadAllBytes(Sample(sample)), File.ReadAllBytes(path));

    private LanguageModel ArpaOf(string sample) => Read(Sample(Path.ChangeExtension(sample, ".arpa")));

    // The trigrams' table has slots of 12 bytes, half as many again as entries, and ends where the words begin.
    private string AlterTrigram(Action<byte[], int, int> change) => Altered(Sample("order3.probing"), bytes =>
    {
        int slots = (int)(BitConverter.ToInt64(bytes, 124) * 1.5);
        int offset = bytes.AsSpan().LastIndexOf("<unk>\0"u8) - (12 * slots);
        while (BitConverter.ToUInt64(bytes, offset) == 0) offset += 12;
        change(bytes, offset, slots);
    });
}
