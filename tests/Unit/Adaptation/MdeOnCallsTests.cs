using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Adaptation;

public sealed class MdeOnCallsTests
{
    // Both forms of MDE come near the reference's perplexity. Only the exact one scales stored and unseen words alike after a history.
    [NeedsFact(Data = true)]
    public void MDE_is_exact_by_default()
    {
        BackoffModel background = Estimator.Estimate(Corpus.FromFiles([Outside.Data("calls/background")]), new(), new Job());
        var firstPass = Corpus.FromFiles([Outside.Data("calls/eval/first-pass/4330115.txt")]);
        Assert.InRange(SpreadOfNormalisers(new()), 0, 1e-5);
        Assert.InRange(SpreadOfNormalisers(new() { Normalization = MdeNormalization.Accelerated }), 1e-3, 1);

        double SpreadOfNormalisers(MdeOptions options)
        {
            LanguageModel adapted = Mde.Adapt(background, firstPass, options, new Job());
            double[] normalisers = [.. Toy.Words(background).Select(word => Change(word, "in", "the") - Change(word))];
            return normalisers.Max() - normalisers.Min();

            double Change(string word, params string[] history) =>
                adapted.GetLog10Probability(word, history) - background.GetLog10Probability(word, history);
        }
    }
}
