using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "WordErrorRate")]
[OutputType(typeof(WordErrorResult))]
public sealed class MeasureWordErrorRateCommand : AligningCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public TranscriptInput Reference { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    public TranscriptInput Hypothesis { get; set; } = null!;

    [Parameter]
    public ScoringUnit Per { get; set; }

    private protected override void Process() => Collect(Hypothesis);

    private protected override void End()
    {
        Transcript reference = Open(Reference);
        foreach (Transcript hypothesis in WordErrorRate.Systems(reference, CollectedTranscripts()))
        {
            WriteObject(Run(job => WordErrorRate.Measure(reference, hypothesis, Per, Scoring, job)), enumerateCollection: true);
        }
    }
}
