using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.New, "LanguageModel")]
[OutputType(typeof(BackoffModel))]
public sealed class NewLanguageModelCommand : CorpusCmdlet
{
    private readonly List<NGramCounts> counts = [];
    private bool hasText;

    [Parameter]
    [ValidateRange(1, NGramTrie.MaxOrder)]
    public int Order { get; set; } = EstimationOptions.Default.Order;

    [Parameter]
    public Smoothing Smoothing { get; set; }

    [Parameter]
    public VocabularyInput? Vocabulary { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(0, int.MaxValue)]
    public int[] MinCount { get; set; } = [1];

    [Parameter]
    [ValidateRange(Workspace.SmallestLimit, long.MaxValue)]
    public long MemoryLimit { get; set; }

    private protected override long MemoryLimitBytes => MemoryLimit;

    private protected override void Process()
    {
        foreach (object item in Corpus.Items)
        {
            if (AsCounts(item) is { } counted) counts.Add(counted);
            else hasText = true;
        }

        if (counts.Count == 0) base.Process();
        else if (hasText) throw new LmAdaptException("WrongInputType", "The input mixes text and counts. Count the text with New-NGramCount first.");
    }

    private protected override void End()
    {
        if (counts.Count == 0)
        {
            base.End();
            return;
        }

        EstimationOptions options = Options() with { Order = IsBound(nameof(Order)) ? Order : counts[0].Order };
        WriteObject(Run(job => Estimator.Estimate(NGramCounts.Merge(counts, job), options, job)));
    }

    private protected override void Process(Corpus corpus)
    {
        EstimationOptions options = Options();
        WriteObject(Run(job => Estimator.EstimateLast(corpus, options, job)));
    }

    /// <summary>The item if it is counts, the counts in it if it is the path of some, or else null.</summary>
    private NGramCounts? AsCounts(object item)
    {
        bool isPath = item is FileSystemInfo || (item is string && !IsPiped(Corpus));
        if (!isPath || hasText) return item as NGramCounts;
        IReadOnlyList<string> paths = ResolvePaths(item);
        return Run(job => CountFile.Recognizes(paths[0], job) ? CountFile.Read(paths, null, job) : null);
    }

    private EstimationOptions Options() => new() { Order = Order, Smoothing = Smoothing, Vocabulary = Open(Vocabulary), MinCount = MinCount };
}
