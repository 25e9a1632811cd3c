using LmAdapt.Adaptation;
using LmAdapt.Models;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Compress, "LanguageModel", DefaultParameterSetName = nameof(MaxNGram))]
[OutputType(typeof(BackoffModel))]
public sealed class CompressLanguageModelCommand : ModelCmdlet
{
    [Parameter(Mandatory = true, ParameterSetName = nameof(Threshold))]
    [ValidateRange(0.0, 1.0)]
    public double Threshold { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(MaxNGram))]
    [ValidateRange(1, long.MaxValue)]
    public long MaxNGram { get; set; }

    [Parameter]
    public SwitchParameter NoRefit { get; set; }

    private protected override void Process(LanguageModel model) =>
        WriteObject(Run(job => MaxNGram > 0 ? Pruning.ToSize(model, MaxNGram, job, !NoRefit) : Pruning.ToThreshold(model, Threshold, job, !NoRefit)));
}
