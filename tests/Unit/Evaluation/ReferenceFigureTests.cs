using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Evaluation;

/// <summary>Figures that KenLM, Kaldi and plain scripts give on the public data.</summary>
public class ReferenceFigureTests
{
    private static readonly Lazy<BackoffModel> Calls = new(() => Estimator.Estimate(Corpus.FromFiles([Outside.Data("calls/background")]), new(), new Job()));

    [NeedsFact(Data = true)]
    public void The_trigram_of_the_calls_is_KenLMs()
    {
        PerplexityResult result = Perplexity.Measure(Calls.Value, Corpus.FromFiles([Outside.Data("calls/eval/reference")]), null, new Job());
        Assert.Equal([20_313, 260_931, 617_688], Calls.Value.NGramCount);
        Assert.Equal((128_067, 2477), (result.Words + result.Sentences, result.Oov));
        Assert.Equal(139.549, result.Perplexity, 0.001);
        Assert.Equal(166.419, result.PerplexityWithOov, 0.001);
    }

    [NeedsTheory(Data = true)]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Category", "Accuracy")]
    public void MDE_per_call_is_near_the_reference(bool throughArpa)
    {
        using var folder = new TempFolder();
        var job = new Job();
        if (throughArpa) ModelFile.Write(folder["calls.arpa"], Calls.Value, ModelFormat.Arpa, job);
        LanguageModel background = throughArpa ? ModelFile.Read(folder["calls.arpa"], job) : Calls.Value;
        PerplexityResult[] calls = [.. Directory.GetFiles(Outside.Data("calls/eval/first-pass")).Select(path => Perplexity.Measure(
            Mde.Adapt(background, Corpus.FromFiles([path]), new(), job), Corpus.FromFiles([Outside.Data($"calls/eval/reference/{Path.GetFileName(path)}")]), null, job))];
        Assert.InRange(Math.Pow(10, -calls.Sum(call => call.Log10Probability) / calls.Sum(call => call.Words + call.Sentences - call.Oov)), 98.2, 100.5);
    }

    [NeedsFact(Data = true)]
    public void KenLMs_and_Kaldis_test_models_score_as_they_do_there()
    {
        double[] expected = [-0.484652, -0.348837, -0.0155266, -0.00306122, -4.04005, -1.9889, -2.29666, -21.20632, -0.51363, -0.0191651];
        Assert.All(Scores("kenlm-test.arpa", "looking on a little the biarritz not_found more .").Zip(expected, (ours, theirs) => ours - theirs), error => Assert.Equal(0, error, 2e-5));
        Assert.Equal(-4.36082, Scores("kaldi-input.arpa", "a b").Sum() * Math.Log(10), 2e-5);

        static IEnumerable<double> Scores(string model, string text) =>
            Perplexity.PerWord(ModelFile.Read(Outside.Data($"formats/arpa/{model}"), new Job()), Corpus.FromLines([text]), null, new Job()).Select(word => word.Log10Probability);
    }
}
