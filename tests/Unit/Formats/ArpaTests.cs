using System.Text;
using LmAdapt.Evaluation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Formats;

public sealed class ArpaTests : IDisposable
{
    private const string Clean = "\\data\\\nngram 1=5\nngram 2=3\nngram 3=1\n\n"
        + "\\1-grams:\n-2\t<unk>\t0\n-99\t<s>\t-0.5\n-0.7\t</s>\t0\n-0.4\ta\t-0.25\n-0.6\tcafé\t0.125\n\n"
        + "\\2-grams:\n-0.2\t<s> a\t-0.1\n-0.3\ta café\t0\n-0.15\tcafé </s>\t0\n\n"
        + "\\3-grams:\n-0.05\t<s> a a\n\n\\end\\\n";

    // As it is written: with the suffix "a a", at the weight of "a" times the probability of "a".
    private static readonly string Filled = Clean.Replace("2=3", "2=4").Replace("-0.3\ta café", "-0.65\ta a\t0\n-0.3\ta café");

    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\t", "  ")]
    [InlineData("\n", "\r\n")]
    [InlineData("\n\n", "\n")]
    [InlineData("\n", "\n \n")]
    [InlineData("\\data\\", "\uFEFF\\data\\")]
    [InlineData("\\data\\", "Starts at \\data\\\n\\data\\\nor rather at the next\n\\data\\")]
    [InlineData("ngram 1=5", "ngram  1=      5")]
    [InlineData("\t0\n", "\n")]
    [InlineData("-0.25", "-2.5E-01")]
    [InlineData("-99", "-inf")]
    [InlineData("-0.2\t<s> a\t-0.1\n-0.3\ta café\t0\n", "-0.3\ta café\t0\n-0.2\t<s> a\t-0.1\n")]
    [InlineData("\\end\\\n", "\\end\\")]
    public void Untidy_files_read_as_the_clean_one(string clean, string untidy) => Assert.Equal(Filled, Written(Read(Clean.Replace(clean, untidy))));

    [Fact]
    public void Latin_1_is_read_with_a_warning()
    {
        Assert.Equal(Filled, Written(ModelFile.Read(folder.Write("latin.arpa", Encoding.GetEncoding(28591).GetBytes(Clean)), new Job { OnWarning = warnings.Add })));
        Assert.Contains("Latin-1", Assert.Single(warnings));
    }

    [Fact]
    public void A_missing_suffix_does_not_end_the_look_up()
    {
        double[] scores = TextScorer.Tokens(Read(Clean), Corpus.FromLines(["a a café x"]).Read(new Job()), new Job());
        Assert.Equal([-0.2, -0.05, -0.3, 0.125 - 2, -0.7], scores.Select(score => Math.Round(score, 6)));
    }

    [Fact]
    public void A_missing_prefix_gets_its_backed_off_value()
    {
        LanguageModel model = Read(Clean.Replace("<s> a a", "a a café"));
        Assert.Equal([5, 4, 1], model.NGramCount);
        Assert.Equal(-0.25 - 0.4, model.GetLog10Probability("a", "a"), 1e-6);
        Assert.Equal(-0.05, model.GetLog10Probability("café", "a", "a"), 1e-6);
        Assert.Contains("missing", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("ngram 2=3", "ngram 2=4", "ArpaCountMismatch", 3, "4 2-grams, but the file has 3")]
    [InlineData("ngram 2=3", "ngram 2=90000000000", "ArpaCountMismatch", 3, "90000000000")]
    [InlineData("\n\\end\\\n", "", "ArpaTruncated", 19, "\\end\\")]
    [InlineData("-0.3\t", "0.3\t", "InvalidArpa", 15, "positive")]
    [InlineData("-0.3\t", "-0,3\t", "InvalidArpa", 15, "number")]
    [InlineData("a café\t0", "a", "InvalidArpa", 15, "too few")]
    [InlineData("a café\t0", "a café a", "InvalidArpa", 15, "too many")]
    [InlineData("a café", "a tea", "InvalidArpa", 15, "'tea'")]
    [InlineData("\\3-grams:", "\\4-grams:", "InvalidArpa", 18, "order 3")]
    [InlineData("\\data\\", "data", "NotArpa", 0, "\\data\\")]
    [InlineData("\\data\\", "iARPA\n\\data\\", "ForeignModel", 0, "compile-lm")]
    public void Broken_files_are_refused_with_line_and_cause(string clean, string broken, string id, int line, string cause)
    {
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => Read(Clean.Replace(clean, broken)));
        Assert.Equal((id, line, folder["in.arpa"]), (error.Id, (int)error.Line, error.Path));
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("model.arpa")]
    [InlineData("model.arpa.gz")]
    public void Export_and_import_keep_the_scores(string name)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            BackoffModel model = seed < 8 ? Toy.Model(seed, 1 + (seed % 4), (LmAdapt.Estimation.Smoothing)(seed % 5), words: 6) : Toy.WithGaps(seed);
            ModelFile.Write(folder[name], model, ModelFormat.Arpa, new Job());
            LanguageModel read = ModelFile.Read(folder[name], new Job());
            Toy.AssertSameScores(model, read, 3e-7);
            Assert.True(NormalizationReport.Of(read, new Job()).IsNormalized);
        }
    }

    [Fact]
    public void A_large_shuffled_file_reads_as_the_sorted_one()
    {
        string sorted = Written(Toy.Model(1, sentences: 30_000, words: 2000));
        var random = new SeededRandom(1);
        string shuffled = string.Join("\n\n", sorted.Split(["\n\n"], StringSplitOptions.None).Select(section =>
        {
            string[] lines = section.Split('\n');
            if (lines[0].EndsWith("grams:", StringComparison.Ordinal)) random.Shuffle(lines.AsSpan(1));
            return string.Join("\n", lines);
        }));
        Assert.True(sorted.Length > 2 << 20 && sorted == Written(Read(shuffled)));
    }

    [Fact]
    public void An_improper_model_is_scored_as_it_is_and_renormalised_for_derivation()
    {
        LanguageModel model = Read(Clean);
        NormalizationReport report = NormalizationReport.Of(model, new Job());
        Assert.Equal(Toy.Histories(model).Max(history => Math.Abs(Toy.Words(model).Sum(word => model.Probability(word, history)) - 1)), report.MaxDeviation, 1e-6);
        Assert.False(report.IsNormalized);
        Toy.AssertSumsToOne(model.Normalized(new Job { OnWarning = warnings.Add }));
        Assert.Contains("renormalised", Assert.Single(warnings));
    }

    private LanguageModel Read(string text) => ModelFile.Read(folder.Write("in.arpa", text), new Job { OnWarning = warnings.Add });

    private string Written(LanguageModel model)
    {
        ModelFile.Write(folder["out.arpa"], model, ModelFormat.Arpa, new Job());
        return Encoding.UTF8.GetString(File.ReadAllBytes(folder["out.arpa"]));
    }
}
