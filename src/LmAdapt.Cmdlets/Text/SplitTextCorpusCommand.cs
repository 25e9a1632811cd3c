using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Split, "TextCorpus", DefaultParameterSetName = nameof(Fraction))]
[OutputType(typeof(Corpus))]
public sealed class SplitTextCorpusCommand : CorpusCmdlet
{
    [Parameter(ParameterSetName = nameof(Fraction))]
    [ValidateNotNullOrEmpty]
    public double[] Fraction { get; set; } = [0.9];

    [Parameter(Mandatory = true, ParameterSetName = nameof(Count))]
    [ValidateRange(1, 1_000_000)]
    public int Count { get; set; }

    [Parameter]
    public SelectionUnit Unit { get; set; }

    [Parameter]
    public SwitchParameter Shuffle { get; set; }

    [Parameter]
    public int Seed { get; set; }

    private protected override void Process(Corpus corpus)
    {
        double[] fractions = Count > 0 ? [.. Enumerable.Repeat(1.0 / Count, Count)] : Fraction;
        int? seed = Shuffle || IsBound(nameof(Seed)) ? Seed : null;
        WriteObject(Run(job => CorpusSplit.Split(corpus, fractions, Unit, seed, job)), enumerateCollection: true);
    }
}
