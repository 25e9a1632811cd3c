using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

/// <summary>A cmdlet that takes its whole pipeline input as one corpus.</summary>
public abstract class CorpusCmdlet : LmCmdlet
{
    private protected CorpusCmdlet()
    {
    }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public CorpusInput Corpus { get; set; } = null!;

    private protected override void Process() => Collect(Corpus);

    private protected override void End() => Process(Collected());

    private protected abstract void Process(Corpus corpus);
}
