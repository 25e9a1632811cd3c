using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using LmAdapt.Adaptation;
using LmAdapt.Evaluation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Formats;

public sealed class SphinxTests : ModelFileTestBase
{
    private const string StockFolder = "/usr/share/pocketsphinx/model/en-us";
    private const string Stock = StockFolder + "/en-us.lm.bin";

    // Sphinx cuts each score to a whole number of its units, which are this much of log10.
    private const double Unit = 4.343e-5;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void A_model_comes_back_within_half_a_unit_for_each_value(int order)
    {
        BackoffModel model = Toy.Model(order, order, words: 5);
        LanguageModel read = Read(Write("a.lm.bin", model, ModelFormat.Sphinx));
        Assert.Equal(model.NGramCount, read.NGramCount);
        Toy.AssertSameScores(model, read, order * Unit / 2);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Order_six_is_refused() =>
        Assert.Equal("OrderNotSupported", Refusal(() => Write("a", Toy.Model(1, 6), ModelFormat.Sphinx)).Id);

    [Fact]
    public void More_values_than_the_table_holds_are_all_rounded_finely()
    {
        const int Count = 200_000;
        var random = new SeededRandom(1);
        using NativeArray<float> values = Job.Allocate<float>(Count);
        for (int i = 1; i < Count; i++) values[i] = (float)(-8 * random.NextDouble());
        values[0] = -99;
        var grid = new SphinxGrid(new(values), 0, Count, Job);
        double worst = Enumerable.Range(0, Count)
            .Max(i => Math.Abs((grid.Table[grid.Encode(i)] * Math.Log10(1.0001)) - values[i]));
        Assert.InRange(worst, 0, 2 * Unit);
    }

    [NeedsTheory("sphinx_lm_convert")]
    [InlineData("order2.arpa")]
    [InlineData("closed.arpa")]
    [InlineData("order4.arpa")]
    public void What_Sphinx_builds_is_read(string sample)
    {
        Outside.Run("sphinx_lm_convert", "-i", Sample(sample), "-o", Folder["a.lm.bin"]);
        LanguageModel expected = Read(Sample(sample));
        LanguageModel read = Read(Folder["a.lm.bin"]);
        Assert.Equal(expected.NGramCount, read.NGramCount);
        SentenceList text = Corpus.FromLines([.. File.ReadAllLines(Sample("text.txt")), "the tide leaves the café"]).Read(Job);
        Assert.Equal(
            TextScorer.Tokens(expected, text, Job), TextScorer.Tokens(read, text, Job), (a, b) => Math.Abs(a - b) < 4 * Unit);
    }

    [NeedsTheory("sphinx_lm_eval")]
    [InlineData(2, ModelFormat.Sphinx)]
    [InlineData(3, ModelFormat.Sphinx)]
    [InlineData(4, ModelFormat.Sphinx)]
    [InlineData(3, ModelFormat.Arpa)]
    public void Sphinx_agrees_on_every_word_of_a_pruned_model(int order, ModelFormat format)
    {
        BackoffModel full = Toy.Model(1, order, sentences: 2000, words: 60);
        BackoffModel pruned = Pruning.ToSize(full, full.NGramCount.Sum() / 3, Job);
        Assert.Equal(order > 2, SuffixFilling.Complete(pruned, Job) != pruned);
        AssertSphinxAgrees(pruned, Write("pruned", pruned, format), Toy.Lines(1, sentences: 300, words: 60));
    }

    [NeedsFact("sphinx_lm_eval", "pocketsphinx_continuous", "flite", Stock)]
    public void The_stock_model_opens_and_goes_back_adapted()
    {
        const string Sentence = "the night fairy leaves the north peer";
        LanguageModel stock = Read(Stock);
        Assert.Equal([72_547, 2_051_541, 1_669_625], stock.NGramCount);
        AssertSphinxAgrees(stock, Stock, [Sentence, "we plant beans in early may"]);

        // The sentence is spelt as no general model would, so only the adapted one can decode it so.
        BackoffModel notes =
            LmAdapt.Estimation.Estimator.Estimate(Corpus.FromLines(Enumerable.Repeat(Sentence, 20).ToArray()), new(), new Job());
        BackoffModel adapted = Interpolation.Mix([stock, notes], [0.5, 0.5], Job).ToBackoff(Job);
        string path = WriteLike("adapted.lm.bin", adapted, Stock);
        Assert.Empty(Warnings);
        AssertSphinxAgrees(adapted, path, [Sentence, "we plant beans in early may"]);
        Assert.StartsWith(WordList(Stock), WordList(path), StringComparison.Ordinal);

        Outside.Run("flite", "-voice", "slt", "-t", Sentence, "-o", Folder["a.wav"]);
        string heard =
            Outside.Run("pocketsphinx_continuous", "-infile", Folder["a.wav"], "-lm", path, "-logfn", Folder["log.txt"]);
        Assert.Equal(Sentence, heard.Trim());
    }

    [Fact]
    public void An_unknown_quantisation_is_named()
    {
        string path = Altered(Write("a.lm.bin", Toy.Model(1), ModelFormat.Sphinx), bytes => bytes[32] = 2);
        Assert.Equal("UnknownModelVersion", Refusal(() => Read(path)).Id);
    }

    // The words end the file, and no other part of it holds the end marker's letters.
    private static string WordList(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        int start = bytes.AsSpan().LastIndexOf("</s>\0"u8);
        return Encoding.UTF8.GetString(bytes, start, bytes.Length - start);
    }

    // sphinx_lm_eval prints each sentence's scores from its last word back.
    private void AssertSphinxAgrees(LanguageModel model, string path, string[] lines)
    {
        string text = Folder.Write("text.txt", string.Concat(lines.Select(line => $"<s> {line} </s>\n")));
        string output = Outside.Run("sphinx_lm_eval", "-lm", path, "-lsn", text, "-verbose", "yes");
        double[] theirs = [.. Regex.Matches(output, @"^log P\(.*\) = (-?\d+)", RegexOptions.Multiline).Cast<Match>()
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) * Math.Log10(1.0001))];
        double[] ours = [.. lines.SelectMany(line =>
            Perplexity.PerWord(model, Corpus.FromLines([line]), null, Job).Select(word => word.Log10Probability).Reverse())];
        Assert.Equal(ours, theirs, (a, b) => Math.Abs(a - b) < 6 * Unit);
    }
}
