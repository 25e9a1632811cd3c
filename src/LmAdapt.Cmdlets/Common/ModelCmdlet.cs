using LmAdapt.Models;

namespace LmAdapt.Cmdlets;

/// <summary>A cmdlet that works on each model of its pipeline input in turn.</summary>
public abstract class ModelCmdlet : LmCmdlet
{
    private protected ModelCmdlet()
    {
    }

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public ModelInput Model { get; set; } = null!;

    private protected sealed override void Process()
    {
        foreach (LanguageModel model in OpenAll(Model)) Process(model);
    }

    private protected abstract void Process(LanguageModel model);
}
