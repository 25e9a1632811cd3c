using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Add, "LanguageModelTerm")]
[OutputType(typeof(BackoffModel))]
public sealed class AddLanguageModelTermCommand : ModelCmdlet
{
    private TermList terms = null!;

    [Parameter(Mandatory = true, Position = 0)]
    public TermInput Term { get; set; } = null!;

    [Parameter]
    [ValidateRange(0.001, 1000.0)]
    public double Boost { get; set; } = 1;

    private protected override void Begin() => terms = OpenTerms(Term.Items, arePiped: false);

    private protected override void Process(LanguageModel model) => WriteObject(Run(job => TermBoosting.Boost(model, terms, job, Boost)));
}
