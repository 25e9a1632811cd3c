using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.New, "PoolIndex")]
[OutputType(typeof(PoolIndex))]
public sealed class NewPoolIndexCommand : CorpusCmdlet
{
    [Parameter]
    public ModelInput? Model { get; set; }

    private protected override void Process(Corpus corpus)
    {
        LanguageModel? model = Model is null ? null : Open(Model);
        WriteObject(Run(job => model is null ? PoolIndex.Build(corpus, job) : PoolIndex.Build(corpus, model, job)));
    }
}
