using LmAdapt.Adaptation;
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

    /// <summary>Gives the one back-off model that export would write, and not the exact mixture.</summary>
    [Parameter]
    public SwitchParameter Static { get; set; }

    private protected override void Process() => components.AddRange(OpenAll(Model));

    private protected override void End()
    {
        if (Method == MergeMethod.FillUp)
        {
            if (Weight is not null || TuneOn is not null) throw new LmAdaptException("ConflictingOptions", "Fill-up has no weights. Leave out -Weight and -TuneOn.");
            WriteObject(Run(job => FillUp.Chain(components, job)));
            return;
        }

        Corpus? heldOut = TuneOn is null ? null : Open(TuneOn);
        IReadOnlyList<LanguageModel> parts = Method == MergeMethod.Complementary ? Run(job => FillUp.Complement(components, job)) : components;
        MixtureModel mixture = Run(job => heldOut is null ? Interpolation.Mix(parts, Weight, job) : Interpolation.Tune(parts, heldOut, HistoryDependent, job));
        WriteObject(Static ? Run(mixture.ToBackoff) : mixture);
    }
}
