using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.New, "Vocabulary")]
[OutputType(typeof(Vocabulary))]
public sealed class NewVocabularyCommand : CorpusCmdlet
{
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int MinCount { get; set; } = 1;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int Size { get; set; } = int.MaxValue;

    [Parameter]
    public SwitchParameter Closed { get; set; }

    private protected override void Process(Corpus corpus) =>
        WriteObject(Run(job => VocabularySelection.Select(corpus, new() { MinCount = MinCount, Size = Size, Closed = Closed }, job)));
}
