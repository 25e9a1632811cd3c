using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "TextCorpus")]
[OutputType(typeof(CorpusStatistics))]
public sealed class MeasureTextCorpusCommand : CorpusCmdlet
{
    private protected override void Process(Corpus corpus) => WriteObject(Run(job => CorpusStatistics.Of(corpus, job)));
}
