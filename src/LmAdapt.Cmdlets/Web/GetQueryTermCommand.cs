using LmAdapt.Models;
using LmAdapt.Text;
using LmAdapt.Web;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Get, "QueryTerm")]
[OutputType(typeof(QueryTerm))]
public sealed class GetQueryTermCommand : CorpusCmdlet
{
    [Parameter(Mandatory = true)]
    public ModelInput Background { get; set; } = null!;

    [Parameter, ValidateRange(1, int.MaxValue)]
    public int First { get; set; } = 50;

    [Parameter, ValidateRange(1, 10)]
    public int Order { get; set; } = 3;

    [Parameter, ValidateRange(1, int.MaxValue)]
    public int MinCount { get; set; } = 2;

    private protected override void Process(Corpus corpus)
    {
        LanguageModel background = Open(Background);
        WriteObject(Run(job => QueryTerms.Find(corpus.Read(job), background.Normalized(job).ToBackoff(job), Order, MinCount, First, job)), enumerateCollection: true);
    }
}
