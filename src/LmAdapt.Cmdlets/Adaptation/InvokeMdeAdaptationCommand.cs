using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "MdeAdaptation", DefaultParameterSetName = nameof(Beta))]
[OutputType(typeof(BackoffModel))]
public sealed class InvokeMdeAdaptationCommand : ModelCmdlet
{
    private Corpus text = null!;
    private Corpus? heldOut;

    [Parameter(Mandatory = true, Position = 0)]
    public CorpusInput Text { get; set; } = null!;

    [Parameter(ParameterSetName = nameof(Beta))]
    [ValidateRange(0.0, 1.0)]
    public double Beta { get; set; } = MdeOptions.Default.Beta;

    [Parameter(Mandatory = true, ParameterSetName = nameof(TuneOn))]
    public CorpusInput? TuneOn { get; set; }

    [Parameter]
    public MdeNormalization Normalization { get; set; }

    [Parameter]
    [ValidateRange(1, 1_000_000)]
    public int Iteration { get; set; } = MdeOptions.Default.Iterations;

    [Parameter]
    public SwitchParameter AdaptSentenceEnd { get; set; }

    private protected override void Begin() => (text, heldOut) = (Open(Text), TuneOn is null ? null : Open(TuneOn));

    private protected override void Process(LanguageModel model)
    {
        var options = new MdeOptions { Beta = Beta, Normalization = Normalization, Iterations = Iteration, AdaptSentenceEnd = AdaptSentenceEnd };
        WriteObject(Run(job => Mde.Adapt(model, text, heldOut is null ? options : Mde.Tune(model, text, heldOut, options, job), job)));
    }
}
