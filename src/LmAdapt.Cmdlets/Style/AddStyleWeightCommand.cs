using LmAdapt.Counting;
using LmAdapt.Style;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Add, "StyleWeight", DefaultParameterSetName = nameof(Target))]
[OutputType(typeof(StyleWeightedCorpus), typeof(Corpus))]
public sealed class AddStyleWeightCommand : CorpusCmdlet
{
    [Parameter(Mandatory = true, ParameterSetName = nameof(Target))]
    public CorpusInput Target { get; set; } = null!;

    [Parameter(ParameterSetName = nameof(Target))]
    public TaggerInput? Tagger { get; set; }

    [Parameter(ParameterSetName = nameof(Target))]
    public StyleFormula Formula { get; set; } = StyleOptions.Default.Formula;

    [Parameter(ParameterSetName = nameof(Target))]
    public double Prior { get; set; } = StyleOptions.Default.Prior;

    [Parameter(ParameterSetName = nameof(Target))]
    public SwitchParameter EstimatePrior { get; set; }

    [Parameter(ParameterSetName = nameof(Target))]
    public CorpusInput? TuneOn { get; set; }

    [Parameter(ParameterSetName = nameof(Target))]
    [ValidateRange(0, int.MaxValue)]
    public int FrequentWordCount { get; set; } = StyleOptions.Default.FrequentWords;

    [Parameter(ParameterSetName = nameof(Target))]
    [ValidateRange(1, ClassOptions.MostClasses)]
    public int ClassCount { get; set; } = StyleOptions.Default.ClassCount;

    [Parameter(ParameterSetName = nameof(Target))]
    [ValidateRange(1, NGramTrie.MaxOrder)]
    public int Order { get; set; } = StyleOptions.Default.Order;

    [Parameter(Mandatory = true, ParameterSetName = nameof(Weight))]
    public double[]? Weight { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(WeightPath))]
    public PathInput? WeightPath { get; set; }

    private protected override void Process(Corpus corpus)
    {
        if (ParameterSetName != nameof(Target))
        {
            string[] files = WeightPath is null ? [] : [.. WeightPath.Items.SelectMany(item => ResolveFiles(item))];
            WriteObject(Run(job => GivenWeights.Apply(corpus, Weight ?? [.. files.SelectMany(file => GivenWeights.Read(file, job))], job)));
            return;
        }

        Corpus target = Open(Target);
        bool asksForPrior = IsBound(nameof(Prior)) || EstimatePrior || TuneOn is not null;
        var options = new StyleOptions
        {
            Tagger = Tagger is null ? null : Open(Tagger),
            Formula = asksForPrior && !IsBound(nameof(Formula)) ? StyleFormula.SentencePerWord : Formula,
            Prior = Prior,
            EstimatePrior = EstimatePrior,
            TuneOn = TuneOn is null ? null : Open(TuneOn),
            FrequentWords = FrequentWordCount,
            ClassCount = ClassCount,
            Order = Order,
        };
        WriteObject(Run(job => StyleWeighting.Weigh(corpus, target, options, job)));
    }
}
