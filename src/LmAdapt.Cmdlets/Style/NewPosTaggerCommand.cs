using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.New, "PosTagger")]
[OutputType(typeof(PosTagger))]
public sealed class NewPosTaggerCommand : CorpusCmdlet
{
    [Parameter]
    public TagSet TagSet { get; set; }

    [Parameter]
    public TextForm Form { get; set; } = TaggerOptions.Default.Form;

    [Parameter]
    [ValidateRange(1, 1000)]
    public int Iteration { get; set; } = TaggerOptions.Default.Iterations;

    [Parameter]
    public int Seed { get; set; }

    private protected override void Process(Corpus corpus) =>
        WriteObject(Run(job => TaggerTrainer.Train(corpus, new() { TagSet = TagSet, Form = Form, Iterations = Iteration, Seed = Seed }, job)));
}
