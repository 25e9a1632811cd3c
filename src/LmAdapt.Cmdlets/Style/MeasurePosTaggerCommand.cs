using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "PosTagger")]
[OutputType(typeof(TagAccuracy))]
public sealed class MeasurePosTaggerCommand : LmCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public TaggerInput Tagger { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 0)]
    public CorpusInput Text { get; set; } = null!;

    [Parameter]
    public TextForm Form { get; set; } = TextForm.Both;

    private protected override void Process()
    {
        (PosTagger tagger, Corpus text) = (Open(Tagger), Open(Text));
        WriteObject(Run(job => TagAccuracy.Measure(tagger, text, Form, job)), enumerateCollection: true);
    }
}
