using LmAdapt.Evaluation;
using LmAdapt.Models;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Get, "NextWord")]
[OutputType(typeof(NextWord))]
public sealed class GetNextWordCommand : ModelCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNull]
    public string[] History { get; set; } = [];

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int First { get; set; } = 10;

    private protected override void Process(LanguageModel model) =>
        WriteObject(Run(job => NextWord.After(model, string.Join(" ", History), First, job)), enumerateCollection: true);
}
