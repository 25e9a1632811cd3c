using System.IO.Compression;
using LmAdapt.Adaptation;
using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Tests.Formats;

/// <summary>What all formats share: suffixes, the choice of a format, the original's safety, and fitting a size.</summary>
public sealed class ExportTests : ModelFileTestBase
{
    [Fact]
    public void Exactly_the_missing_suffixes_are_filled_in_and_no_score_changes()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            BackoffModel model = Toy.WithGaps(seed);
            BackoffModel complete = SuffixFilling.Complete(model, Job);
            var expected = new HashSet<string>(
                NGrams(model).SelectMany(words => words.Select((_, skipped) => string.Join(" ", words.Skip(skipped)))));
            Assert.True(expected.Count > NGrams(model).Count());
            Assert.True(expected.SetEquals(NGrams(complete).Select(words => string.Join(" ", words))));
            Toy.AssertSameScores(model, complete, 1e-6);
            Assert.Same(complete, SuffixFilling.Complete(complete, Job));
        }

        static IEnumerable<int[]> NGrams(BackoffModel of) =>
            Enumerable.Range(1, (int)of.Trie.NodeCount - 1).Select(node => of.Trie.NGram(node));
    }

    [Theory]
    [InlineData("a", 0, ModelFormat.Arpa, 0)]
    [InlineData("a.LMB", 0, ModelFormat.Binary, 0)]
    [InlineData("a.small", 8, ModelFormat.Binary, 0)]
    [InlineData("a.lm.bin", 0, ModelFormat.Arpa, 1)]
    public void The_name_suggests_the_format(string name, int bits, ModelFormat expected, int warnings)
    {
        Assert.Equal(expected, FormatChoice.For(new(Folder[name]) { QuantizeBits = bits }, null, Job).Name);
        Assert.Equal(warnings, Warnings.Count);
    }

    [Theory]
    [InlineData("q.arpa", null)]
    [InlineData("q.ARPA.gz", null)]
    [InlineData("q.lm", null)]
    [InlineData("G.fst", null)]
    [InlineData("q.bin", ModelFormat.KenLMProbing)]
    [InlineData("q.bin", ModelFormat.Sphinx)]
    public void Quantising_what_cannot_be_is_an_error(string name, ModelFormat? format) =>
        Assert.Equal(
            "InvalidQuantization", Refusal(() => FormatChoice.For(new(Folder[name]) { QuantizeBits = 8 }, format, Job)).Id);

    [Fact]
    public void A_name_that_contradicts_the_content_is_refused_unless_the_format_was_named()
    {
        Assert.Equal("MisleadingName", Refusal(() => WriteLike("a.arpa", Toy.Model(1), Sample("order3.trie"))).Id);
        Assert.Equal(ModelFormat.Binary, FormatChoice.For(new(Folder["a.arpa"]), ModelFormat.Binary, Job).Name);
        Assert.Contains("suggests an ARPA file", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData(ModelFormat.Arpa)]
    [InlineData(ModelFormat.KenLMProbing)]
    public void Format_and_Like_must_agree(ModelFormat format)
    {
        var target = new ModelTarget(Folder["a"]) { Like = new(Sample("order3.trie"), Job) };
        Assert.Equal("FormatConflict", Refusal(() => FormatChoice.For(target, format, Job)).Id);
    }

    [Fact]
    public void Like_a_file_that_is_no_model_is_refused() =>
        Assert.Equal("NotArpa", Refusal(() => WriteLike("a", Toy.Model(1), Sample("text.txt"))).Id);

    [Fact]
    public void A_vocabulary_that_the_format_does_not_use_is_not_ignored_in_silence()
    {
        FormatChoice.For(new(Folder["a.arpa"]) { WordFile = Sample("text.txt") }, null, Job);
        Assert.Contains("Limit-LanguageModel", Assert.Single(Warnings));
    }

    [Fact]
    public void Like_a_quantised_binary_quantises_alike()
    {
        ModelFile.Write(Folder["old.lmb"], Toy.Model(1), ModelFormat.Binary, Job, quantizeBits: 5);
        Assert.Equal(5, Read(WriteLike("new.lmb", Toy.Model(2), Folder["old.lmb"])).ToBackoff(Job).Probabilities.CodeBits);
    }

    [Fact]
    public void The_original_is_never_the_target()
    {
        string file = Write("model.bin", Toy.Model(1), ModelFormat.KenLMTrie);
        string folder = Write("folder", Toy.Model(1), ModelFormat.PyCtcDecode);
        byte[] before = File.ReadAllBytes(file);
        Assert.Equal("WouldAlterOriginal", Refusal(() => WriteLike("folder/../model.bin", Toy.Model(2), file)).Id);
        Assert.Equal("WouldAlterOriginal", Refusal(() => WriteLike("folder/adapted", Toy.Model(2), folder + Path.DirectorySeparatorChar)).Id);
        Assert.Equal(before, File.ReadAllBytes(file));
        Assert.True(Directory.Exists(WriteLike("folder-2", Toy.Model(2), folder)));
    }

#if NET
    [NeedsFact("ln")]
    public void A_link_does_not_hide_the_original()
    {
        string file = Write("model.bin", Toy.Model(1), ModelFormat.KenLMTrie);
        Outside.Run("ln", "-s", ".", Folder["here"]);
        Outside.Run("ln", "-s", "model.bin", Folder["link.bin"]);
        Assert.Equal("WouldAlterOriginal", Refusal(() => WriteLike("here/link.bin", Toy.Model(2), file)).Id);
    }
#endif

    [Theory]
    [InlineData("order3.trie")]
    [InlineData("order3.probing")]
    public void A_compressed_binary_is_read(string sample)
    {
        byte[] bytes = File.ReadAllBytes(Sample(sample));
        using (var gzip = new GZipStream(File.Create(Folder["a.gz"]), CompressionMode.Compress)) gzip.Write(bytes, 0, bytes.Length);
        Assert.Equal(File.ReadAllText(Sample("order3.arpa")), ArpaText(Read(Folder["a.gz"])));
    }

    [Theory]
    [InlineData(ModelFormat.Arpa, 0, 100_000)]
    [InlineData(ModelFormat.Binary, 0, 50_000)]
    [InlineData(ModelFormat.Binary, 6, 25_000)]
    [InlineData(ModelFormat.KenLMTrie, 0, 50_000)]
    [InlineData(ModelFormat.KenLMTrie, 8, 30_000)]
    [InlineData(ModelFormat.KenLMProbing, 0, 100_000)]
    [InlineData(ModelFormat.Sphinx, 0, 830_000)]
    [InlineData(ModelFormat.KaldiFst, 0, 100_000)]
    [InlineData(ModelFormat.PyCtcDecode, 0, 50_000)]
    public void A_model_is_pruned_until_its_file_just_fits(ModelFormat format, int bits, long limit)
    {
        BackoffModel model = Toy.Model(1, sentences: 4000, words: 200);
        BackoffModel pruned = SizeFitting.Prune(model, limit, ModelFile.Sizer(format, null, bits, Job), refit: true, Job);
        ModelFile.Write(Folder["model"], pruned, format, Job, bits);
        long size = Directory.GetFiles(Folder.Root, "*", SearchOption.AllDirectories).Sum(file => new FileInfo(file).Length);
        Assert.InRange(size, limit * 0.98, limit);
        Assert.EndsWith($", pruned to {pruned.NGramCount.Sum()} n-grams", pruned.Name, StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_that_fits_is_left_and_one_that_cannot_is_refused()
    {
        BackoffModel model = Toy.Model(1);
        Func<BackoffModel, long> sizeOf = ModelFile.Sizer(ModelFormat.KenLMTrie, null, 0, Job);
        Assert.Same(model, SizeFitting.Prune(model, 1 << 20, sizeOf, refit: true, Job));
        Assert.Equal("SizeBelowVocabulary", Refusal(() => SizeFitting.Prune(model, 200, sizeOf, refit: true, Job)).Id);
    }

    [Theory]
    [InlineData(ModelFormat.Arpa)]
    [InlineData(ModelFormat.Sphinx)]
    [InlineData(ModelFormat.KenLMTrie)]
    [InlineData(ModelFormat.KenLMProbing)]
    public void Empty_orders_survive(ModelFormat format)
    {
        BackoffModel full = Toy.Model(1, words: 5);
        BackoffModel wordsOnly = Pruning.ToSize(full, full.Vocabulary.Count, Job);
        LanguageModel read = Read(Write("model", wordsOnly, format)).ToBackoff(Job);
        Assert.Equal([full.Vocabulary.Count, 0, 0], read.NGramCount);
        Toy.AssertSameScores(wordsOnly, read, 1e-5);
    }
}
