using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "LatticeRescoring", DefaultParameterSetName = nameof(LmFactor))]
[OutputType(typeof(Transcript), typeof(Corpus))]
public sealed class InvokeLatticeRescoringCommand : LatticeCmdlet
{
    private Transcript? reference;
    private Lattice[]? development;

    [Parameter(Mandatory = true, ParameterSetName = nameof(TuneOn))]
    public TranscriptInput? TuneOn { get; set; }

    [Parameter(ParameterSetName = nameof(TuneOn))]
    public LatticeInput? TuneLattice { get; set; }

    [Parameter]
    public SwitchParameter Posterior { get; set; }

    private protected override void Begin()
    {
        if (TuneOn is not null) reference = Open(TuneOn);
        if (TuneLattice is not null) development = Open(TuneLattice);
    }

    private protected override void Search(LanguageModel? model, Lattice[] lattices) => WriteObject(Run<object>(job =>
    {
        var rescorer = new Rescorer(lattices, model, job);
        RescoringOptions options = reference is null ? Options
            : Options.With(WeightTuner.Tune(development is null ? rescorer : new(development, model, job), reference, Options, job).Weights);
        return Posterior ? rescorer.WordCounts(options) : rescorer.BestPaths(options);
    }));
}
