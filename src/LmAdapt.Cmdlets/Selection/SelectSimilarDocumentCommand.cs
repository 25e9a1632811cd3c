using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Select, "SimilarDocument", DefaultParameterSetName = nameof(Gamma))]
[OutputType(typeof(Corpus))]
public sealed class SelectSimilarDocumentCommand : LmCmdlet
{
    private readonly List<DocumentSimilarity> documents = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public DocumentSimilarity[] Similarity { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Gamma))]
    [ValidateRange(0.0, 1.0)]
    public double Gamma { get; set; } = TfIdf.DefaultGamma;

    [Parameter(Mandatory = true, ParameterSetName = nameof(First))]
    [ValidateRange(1, int.MaxValue)]
    public int First { get; set; }

    private protected override void Process() => documents.AddRange(Similarity);

    private protected override void End() =>
        WriteObject(Run(job => First > 0 ? TfIdf.SelectBest(documents, First, job) : TfIdf.SelectAbove(documents, Gamma, job)));
}
