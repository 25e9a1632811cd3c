using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "Lattice")]
[OutputType(typeof(LatticeResult))]
public sealed class MeasureLatticeCommand : LatticeCmdlet
{
    private Transcript reference = null!;

    [Parameter(Mandatory = true)]
    public TranscriptInput Reference { get; set; } = null!;

    private protected override void Begin() => reference = Open(Reference);

    private protected override void Search(LanguageModel? model, Lattice[] lattices) =>
        WriteObject(Run(job => LatticeResult.Measure(lattices, reference, model, Options, job)));
}
