using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.New, "NGramCount")]
[OutputType(typeof(NGramCounts))]
public sealed class NewNGramCountCommand : CorpusCmdlet
{
    [Parameter]
    [ValidateRange(1, NGramTrie.MaxOrder)]
    public int Order { get; set; } = EstimationOptions.Default.Order;

    [Parameter]
    public VocabularyInput? Vocabulary { get; set; }

    [Parameter]
    [ValidateRange(Workspace.SmallestLimit, long.MaxValue)]
    public long MemoryLimit { get; set; }

    private protected override long MemoryLimitBytes => MemoryLimit;

    private protected override void Process(Corpus corpus)
    {
        Vocabulary? vocabulary = Open(Vocabulary);
        WriteObject(Run(job => NGramCounts.Count(corpus, Order, vocabulary, job)));
    }
}
