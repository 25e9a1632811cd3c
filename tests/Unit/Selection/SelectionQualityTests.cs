using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Tests.Selection;

public sealed class SelectionQualityTests
{
    // KenLM's trigrams give 138.72 for the whole pool, and 136.16 for its best tenth by cross-entropy difference.
    [NeedsFact(Data = true)]
    [Trait("Category", "Accuracy")]
    public void ATenthOfThePublicPoolBeatsAllOfIt()
    {
        var job = new Job();
        Corpus pool = Read("pool"), inDomain = Read("selection/in-domain.txt");
        BackoffModel own = Estimator.Estimate(inDomain, new(), job);
        Assert.InRange(Judge(RelativeEntropySelection.Select(pool, inDomain, null, new(), job)), 120, 138.72);
        Assert.InRange(Judge(RankedSelection.Select(pool, inDomain, null, new(), job)), 120, 136.16 * 1.01);

        static Corpus Read(string path) => Corpus.FromFiles([Outside.Data(path)]);

        double Judge(Corpus chosen)
        {
            BackoffModel model = Estimator.Estimate(chosen, new() { Vocabulary = own.Vocabulary }, job);
            return Perplexity.Measure(Interpolation.Tune([own, model], Read("selection/held-out.txt"), false, job), Read("selection/test.txt"), null, job).Perplexity;
        }
    }
}
