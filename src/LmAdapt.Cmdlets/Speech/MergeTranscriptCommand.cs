using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Merge, "Transcript")]
[OutputType(typeof(Transcript))]
public sealed class MergeTranscriptCommand : AligningCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public TranscriptInput Transcript { get; set; } = null!;

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double Alpha { get; set; } = RoverOptions.Default.Alpha;

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double NullConfidence { get; set; } = RoverOptions.Default.NullConfidence;

    private protected override void Process() => Collect(Transcript);

    private protected override void End()
    {
        var options = new RoverOptions { Scoring = Scoring, Alpha = Alpha, NullConfidence = NullConfidence };
        WriteObject(Run(job => Rover.Merge(CollectedTranscripts(), options, job)));
    }
}
