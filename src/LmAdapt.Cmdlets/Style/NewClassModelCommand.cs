using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.New, "ClassModel")]
[OutputType(typeof(ClassModel))]
public sealed class NewClassModelCommand : CorpusCmdlet
{
    [Parameter]
    [ValidateRange(1, ClassOptions.MostClasses)]
    public int ClassCount { get; set; } = ClassOptions.Default.ClassCount;

    [Parameter]
    [ValidateRange(1, NGramTrie.MaxOrder)]
    public int Order { get; set; } = ClassOptions.Default.Order;

    [Parameter]
    [ValidateRange(1, 1000)]
    public int Iteration { get; set; } = ClassOptions.Default.Iterations;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int MinCount { get; set; } = ClassOptions.Default.MinCount;

    [Parameter]
    public Smoothing Smoothing { get; set; }

    [Parameter]
    public VocabularyInput? Vocabulary { get; set; }

    [Parameter]
    public ModelInput? NGramsOf { get; set; }

    private protected override void Process(Corpus corpus)
    {
        var options = new ClassOptions
        {
            ClassCount = ClassCount,
            Order = Order,
            Iterations = Iteration,
            MinCount = MinCount,
            Smoothing = Smoothing,
            Vocabulary = Open(Vocabulary),
            NGramsOf = NGramsOf is null ? null : Open(NGramsOf),
        };
        WriteObject(Run(job => ClassEstimator.Estimate(corpus, options, job)));
    }
}
