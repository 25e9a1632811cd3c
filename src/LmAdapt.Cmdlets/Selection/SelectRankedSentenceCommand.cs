using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Select, "RankedSentence")]
[OutputType(typeof(SelectedCorpus))]
public sealed class SelectRankedSentenceCommand : SelectionCmdlet
{
    [Parameter]
    public RankingMethod Method { get; set; }

    [Parameter]
    public double Threshold { get; set; }

    private protected override void Begin()
    {
        if (IsBound(nameof(Threshold))) Refuse("-Threshold", nameof(Fraction), nameof(HeldOut));
        if (Method is RankingMethod.Lpu or RankingMethod.Random) Refuse($"-Method {Method}", nameof(Order));
        base.Begin();
    }

    private protected override void Process(Corpus corpus)
    {
        var options = new RankingOptions
        {
            Method = Method,
            Order = IsBound(nameof(Order)) ? Order : null,
            Fraction = GivenFraction,
            Threshold = IsBound(nameof(Threshold)) ? Threshold : null,
            Seed = Seed,
        };
        WriteObject(Run(job => RankedSelection.Select(corpus, Domain, Judge, options, job)));
    }
}
