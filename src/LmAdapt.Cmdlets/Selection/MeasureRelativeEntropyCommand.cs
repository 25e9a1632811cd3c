using LmAdapt.Models;
using LmAdapt.Selection;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "RelativeEntropy")]
[OutputType(typeof(RelativeEntropyResult))]
public sealed class MeasureRelativeEntropyCommand : ModelCmdlet
{
    private LanguageModel reference = null!;

    [Parameter(Mandatory = true, Position = 0)]
    public ModelInput Reference { get; set; } = null!;

    private protected override void Begin() => reference = Open(Reference);

    private protected override void Process(LanguageModel model) => WriteObject(Run(job => ModelDivergence.Measure(reference, model, job)));
}
