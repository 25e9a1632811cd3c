using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Tests.Formats;
using LmAdapt.Text;

namespace LmAdapt.Tests.Evaluation;

public sealed class StreamedPerplexityTests : ModelFileTestBase
{
    private const string Composed = "caf\u00E9", Uncomposed = "cafe\u0301";

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_large_file_gets_the_totals_of_a_corpus_in_memory(int threads)
    {
        BackoffModel plain = Estimator.Estimate(Corpus.FromLines([.. Toy.Lines(1, 500, 30), $"{Composed} w1"]), new(), Job);
        string path = LargeText();
        var job = new Job { Threads = threads };
        foreach (LanguageModel model in (LanguageModel[])[plain, Interpolation.Mix([plain, Toy.Model(2, 2)], null, Job)])
        {
            Corpus transient = Transient(path);
            PerplexityResult streamed = Measure(model, transient, job);
            Assert.False(transient.IsRead);
            PerplexityResult whole = Perplexity.Measure(model, Corpus.FromFiles([path]), null, job);
            Assert.Equal((whole.Sentences, whole.Words, whole.Oov), (streamed.Sentences, streamed.Words, streamed.Oov));
            Assert.Equal((whole.Log10Probability, whole.Perplexity), (streamed.Log10Probability, streamed.Perplexity));
        }
    }

    [Fact]
    public void A_model_with_a_word_in_two_spellings_scores_running_text_by_the_composed_one()
    {
        string arpa = $"\\data\\\nngram 1=5\n\\1-grams:\n-2 <unk>\n-99 <s>\n-1 </s>\n-0.5 {Composed}\n-3 {Uncomposed}\n\\end\\\n";
        LanguageModel model = Read(Folder.Write("two.arpa", arpa));
        int lines = (int)(StreamedPerplexity.SmallestBytes / 7) + 1;
        string path = Folder.Write("large.txt", string.Concat(Enumerable.Repeat(Uncomposed + "\n", lines)));
        Assert.Equal(-1.5 * lines, Measure(model, Transient(path), Job).Log10Probability, 1e-3);
    }

    [Fact]
    public void A_streamed_text_in_another_case_gets_its_warning()
    {
        string path = Folder.Write("upper.txt", File.ReadAllText(LargeText()).Replace('w', 'W'));
        Measure(Toy.Model(1, words: 40), Transient(path), Job);
        Assert.Contains(Warnings, warning => warning.Contains("lacks 100%"));
    }

    private static Corpus Transient(string path)
    {
        var corpus = Corpus.FromFiles([path]);
        corpus.IsTransient = true;
        return corpus;
    }

    private static PerplexityResult Measure(LanguageModel model, Corpus corpus, Job job)
    {
        var comparison = new PerplexityComparison(ScoreUnit.Corpus, corpus, null);
        comparison.Add(model, job);
        return Assert.Single(comparison.Finish(job));
    }

    private string LargeText()
    {
        string part = string.Join("\n", [.. Toy.Lines(3, 3000, 40), string.Empty, $"<s> {Uncomposed} <UNK> </s> {Composed} <unk>\n"]);
        int times = (int)(StreamedPerplexity.SmallestBytes / part.Length) + 1;
        return Folder.Write("large.txt", string.Concat(Enumerable.Repeat(part, times)));
    }
}
