using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;
using LmAdapt.Web;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Select, "CleanText", DefaultParameterSetName = "Duplicates")]
[OutputType(typeof(Corpus))]
public sealed class SelectCleanTextCommand : CorpusCmdlet
{
    private const string WithModel = "Model", WithText = "InDomain";

    [Parameter(Mandatory = true, ParameterSetName = WithModel)]
    public ModelInput? Model { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = WithText)]
    public CorpusInput? InDomain { get; set; }

    [Parameter(ParameterSetName = WithModel), Parameter(ParameterSetName = WithText), ValidateRange(0.0, 1.0)]
    public double MaxUnknownRate { get; set; } = CleaningOptions.Default.MaxUnknownRate;

    [Parameter(ParameterSetName = WithModel), Parameter(ParameterSetName = WithText), ValidateRange(1.0, double.PositiveInfinity)]
    public double? MaxPerplexity { get; set; }

    [Parameter(ParameterSetName = WithModel), Parameter(ParameterSetName = WithText)]
    public SwitchParameter PerDocument { get; set; }

    [Parameter(ParameterSetName = WithModel), Parameter(ParameterSetName = WithText)]
    public SwitchParameter KeepDuplicates { get; set; }

    private protected override void Process(Corpus corpus)
    {
        Corpus? inDomain = InDomain is null ? null : Open(InDomain);
        LanguageModel? model = Model is not null ? Open(Model) : inDomain is null ? null : Run(job => Estimate(inDomain, job));
        var options = new CleaningOptions { KeepDuplicates = KeepDuplicates, MaxUnknownRate = MaxUnknownRate, MaxPerplexity = MaxPerplexity, PerDocument = PerDocument };
        WriteObject(new Corpus(corpus.Name, Run(job => CleanText.Select(corpus.Read(job), model, options, job))));
    }

    // Warnings about the text are the user's business; those about a model that they did not ask for are not.
    private static BackoffModel Estimate(Corpus text, Job job)
    {
        text.Read(job);
        return Estimator.Estimate(text, new(), job.Quiet());
    }
}
