using LmAdapt.Adaptation;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Merge, "LanguageModel", DefaultParameterSetName = nameof(Weight))]
[OutputType(typeof(MixtureModel), typeof(BackoffModel))]
public sealed class MergeLanguageModelCommand : LmCmdlet
{
    private readonly List<LanguageModel> components = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public ModelInput Model { get; set; } = null!;

    [Parameter(ParameterSetName = nameof(Weight))]
    [ValidateNotNullOrEmpty]
    public double[]? Weight { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(TuneOn))]
    public CorpusInput? TuneOn { get; set; }

    [Parameter(ParameterSetName = nameof(TuneOn))]
    public SwitchParameter HistoryDependent { get; set; }

    [Parameter]
    public MergeMethod Method { get; set; }

    [Parameter]
    public CountInput? Count { get; set; }

    /// <summary>Gives the one back-off model that export would write, and not the exact mixture.</summary>
    [Parameter]
    public SwitchParameter Static { get; set; }

    private protected override bool NeedsEveryItem => true;

    private protected override void Process() => components.AddRange(OpenAll(Model));

    private protected override void End()
    {
        Corpus? heldOut = TuneOn is null ? null : Open(TuneOn);
        NGramCounts[]? counts = Count?.Items.Select(item => Open(new CountInput(item))).ToArray();
        var request = new MergeRequest(Weight, heldOut, HistoryDependent, counts);
        LanguageModel merged = Run(job => MergeMethods.Merge(Method, components, request, job));
        WriteObject(Static ? Run(merged.ToBackoff) : merged);
    }
}
