using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Get, "CorpusSentence")]
[OutputType(typeof(CorpusSentence))]
public sealed class GetCorpusSentenceCommand : CorpusCmdlet
{
    [Parameter]
    public SwitchParameter OriginalSpelling { get; set; }

    private protected override void Process(Corpus corpus) => WriteEach(job => CorpusOutput.Sentences(corpus.Read(job), OriginalSpelling, job));
}
