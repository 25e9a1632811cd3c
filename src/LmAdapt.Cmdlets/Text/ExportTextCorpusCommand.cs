using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "TextCorpus", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTextCorpusCommand : WriterCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public CorpusInput Corpus { get; set; } = null!;

    [Parameter]
    public SwitchParameter OriginalSpelling { get; set; }

    [Parameter]
    public SwitchParameter SeparateDocuments { get; set; }

    private protected override void Process() => Collect(Corpus);

    private protected override void End()
    {
        Corpus corpus = Collected();
        WriteFile((path, job) => CorpusOutput.Export(corpus.Read(job), path, OriginalSpelling, SeparateDocuments, job));
    }
}
