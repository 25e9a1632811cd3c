using LmAdapt.Adaptation;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.New, "PoolIndex")]
[OutputType(typeof(PoolIndex))]
public sealed class NewPoolIndexCommand : CorpusCmdlet
{
    private protected override void Process(Corpus corpus) => WriteObject(Run(job => PoolIndex.Build(corpus, job)));
}
