using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Get, "TfIdfSimilarity")]
[OutputType(typeof(DocumentSimilarity))]
public sealed class GetTfIdfSimilarityCommand : CorpusCmdlet
{
    [Parameter(Mandatory = true, Position = 1)]
    public CorpusInput Query { get; set; } = null!;

    private protected override void Process(Corpus corpus)
    {
        Corpus query = Open(Query);
        WriteObject(Run(job => TfIdf.Rank(corpus, query, job)), enumerateCollection: true);
    }
}
