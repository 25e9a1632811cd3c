using LmAdapt.Evaluation;
using LmAdapt.Models;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsDiagnostic.Test, "LanguageModel")]
[OutputType(typeof(bool), typeof(NormalizationReport))]
public sealed class TestLanguageModelCommand : LmCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public ModelInput Model { get; set; } = null!;

    [Parameter]
    public SwitchParameter Detailed { get; set; }

    private protected override void Process()
    {
        foreach (LanguageModel model in OpenAll(Model))
        {
            NormalizationReport report = Run(job => NormalizationReport.Of(model, job));
            WriteObject(Detailed ? report : report.IsNormalized);
        }
    }
}
