using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "WordErrorRate")]
[OutputType(typeof(WordErrorResult), typeof(TermErrorResult), typeof(CharacterErrorResult))]
public sealed class MeasureWordErrorRateCommand : WordErrorRateCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public TranscriptInput Reference { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    public TranscriptInput Hypothesis { get; set; } = null!;

    [Parameter]
    public ScoringUnit Per { get; set; }

    [Parameter]
    public TermInput? Term { get; set; }

    private protected override void Process() => Collect(Hypothesis, areHypotheses: true);

    private protected override void End()
    {
        Transcript reference = Open(Reference);
        ScoringOptions options = Scoring with { Terms = Open(Term) };
        foreach (Transcript hypothesis in WordErrorRate.WithDistinctNames(WordErrorRate.Systems(reference, CollectedTranscripts())))
        {
            WriteObject(Run(job => WordErrorRate.Measure(reference, hypothesis, Per, options, job)), enumerateCollection: true);
        }
    }
}
