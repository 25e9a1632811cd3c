using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Add, "PosTag")]
[OutputType(typeof(Corpus))]
public sealed class AddPosTagCommand : CorpusCmdlet
{
    [Parameter]
    public TaggerInput? Tagger { get; set; }

    private protected override void Process(Corpus corpus)
    {
        PosTagger? tagger = Tagger is null ? null : Open(Tagger);
        WriteObject(Run(job => TaggedText.AddTags(corpus, tagger, job)));
    }
}
