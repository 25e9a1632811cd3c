using System.Globalization;
using System.Text.RegularExpressions;
using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Formats;

/// <summary>Other toolkits load what we write and agree on its perplexity.</summary>
public sealed class PeerTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [NeedsTheory("compile-lm", "sphinx_lm_eval")]
    [InlineData("estimated")]
    [InlineData("katz")]
    [InlineData("adapted")]
    public void IRSTLM_and_Sphinx_agree(string kind)
    {
        var job = new Job();
        LanguageModel model = Toy.Model(1, 3, kind == "katz" ? Smoothing.Katz : default, sentences: 2000, words: 60);
        if (kind == "adapted") model = Mde.Adapt(Interpolation.Tune([model, Toy.Model(2, 2, first: 55)], Toy.Text(3, first: 50), true, job), Toy.Text(4), new(), job);
        string[] lines = Toy.Lines(9, sentences: 300, words: 60);
        string arpa = folder["model.arpa"], text = folder.Write("text.txt", string.Concat(lines.Select(line => $"<s> {line} </s>\n")));
        ModelFile.Write(arpa, model, ModelFormat.Arpa, job);
        PerplexityResult ours = Perplexity.Measure(model, Corpus.FromLines(lines), null, job);
        Assert.Equal(0, ours.Oov);
        Assert.Equal(ours.Perplexity, Figure(Outside.Run("compile-lm", arpa, $"--eval={text}"), @"PP=([\d.]+)"), 0.006);

        // Sphinx rounds its logarithms to base 1.0001.
        Assert.Equal(1, Figure(Outside.Run("sphinx_lm_eval", "-lm", arpa, "-lsn", text), @"perplexity: ([\d.]+)") / ours.Perplexity, 1e-3);
    }

    [NeedsFact("compile-lm")]
    public void An_IRSTLM_binary_is_named_with_the_converter()
    {
        ModelFile.Write(folder["model.arpa"], Toy.Model(1), ModelFormat.Arpa, new Job());
        Outside.Run("compile-lm", folder["model.arpa"], folder["irstlm.blm"]);
        Assert.Contains("compile-lm", Assert.Throws<LmAdaptException>(() => ModelFile.Read(folder["irstlm.blm"], new Job())).Message);
    }

    private static double Figure(string output, string pattern) => double.Parse(Regex.Match(output, pattern).Groups[1].Value, CultureInfo.InvariantCulture);
}
