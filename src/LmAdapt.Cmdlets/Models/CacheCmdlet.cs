using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

/// <summary>A cmdlet that gives each of its models a cache.</summary>
public abstract class CacheCmdlet : ModelCmdlet
{
    private protected CacheCmdlet()
    {
    }

    [Parameter]
    [ValidateRange(0.0, OnlineAdaptation.MostWeight)]
    public double? CacheWeight { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double Beta { get; set; } = MdeOptions.Default.Beta;

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int CacheSize { get; set; }

    [Parameter]
    public CorpusInput? TuneOn { get; set; }

    private protected CacheModel AddCache(LanguageModel model, CacheMethod method)
    {
        Corpus? heldOut = TuneOn is null ? null : Open(TuneOn);
        return Run(job => OnlineAdaptation.Create(model, new(method, CacheWeight, Beta, CacheSize), heldOut, job));
    }
}
