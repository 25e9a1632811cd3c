using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "PhraseList", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPhraseListCommand : WriterCmdlet
{
    private readonly List<object> items = [];
    private bool arePiped;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public TermInput Term { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1)]
    public PhraseListFormat Format { get; set; }

    [Parameter]
    public PhraseCase Case { get; set; }

    private protected override void Process()
    {
        arePiped = IsPiped(Term);
        items.AddRange(Term.Items);
    }

    private protected override void End()
    {
        TermList terms = OpenTerms(items, arePiped);
        WriteFile((path, job) => PhraseListFile.Write(path, terms, Format, Case, job));
    }
}
