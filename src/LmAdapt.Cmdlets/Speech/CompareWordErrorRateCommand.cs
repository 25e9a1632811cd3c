using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Compare, "WordErrorRate")]
[OutputType(typeof(WordErrorComparison))]
public sealed class CompareWordErrorRateCommand : WordErrorRateCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public TranscriptInput Reference { get; set; } = null!;

    [Parameter]
    public TranscriptInput? Baseline { get; set; }

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    public TranscriptInput Hypothesis { get; set; } = null!;

    [Parameter]
    [ValidateSet(nameof(ScoringUnit.Utterance), nameof(ScoringUnit.Talk))]
    public ScoringUnit Per { get; set; } = ComparisonOptions.Default.Unit;

    [Parameter]
    [ValidateRange(0.5, 0.9999)]
    public double ConfidenceLevel { get; set; } = ComparisonOptions.Default.ConfidenceLevel;

    [Parameter]
    [ValidateRange(100, 10_000_000)]
    public int Resamples { get; set; } = ComparisonOptions.Default.Resamples;

    [Parameter]
    public int Seed { get; set; } = ComparisonOptions.Default.Seed;

    private protected override void Process() => Collect(Hypothesis, areHypotheses: true);

    private protected override void End()
    {
        Transcript reference = Open(Reference);
        List<Transcript> systems = [.. WordErrorRate.Systems(reference, CollectedTranscripts())];
        if (Baseline is not null) systems.Insert(0, Open(Baseline));
        if (systems.Count < 2)
        {
            throw new LmAdaptException("TooFewTranscripts", "A comparison needs two systems. Give -Baseline, or a second hypothesis.");
        }

        var options = new ComparisonOptions
        {
            Scoring = Scoring,
            Unit = Per,
            ConfidenceLevel = ConfidenceLevel,
            Resamples = Resamples,
            Seed = Seed,
        };
        IReadOnlyList<Transcript> named = WordErrorRate.WithDistinctNames(systems);
        foreach (Transcript hypothesis in named.Skip(1))
        {
            WriteObject(Run(job => Significance.Compare(reference, named[0], hypothesis, options, job)));
        }
    }
}
