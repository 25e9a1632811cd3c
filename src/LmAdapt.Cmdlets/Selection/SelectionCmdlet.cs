using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

/// <summary>A cmdlet that selects from its pipeline input what suits an in-domain text.</summary>
public abstract class SelectionCmdlet : CorpusCmdlet
{
    private protected SelectionCmdlet()
    {
    }

    [Parameter(Mandatory = true, Position = 1)]
    public CorpusInput InDomain { get; set; } = null!;

    [Parameter]
    public CorpusInput? HeldOut { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double Fraction { get; set; }

    [Parameter]
    [ValidateRange(1, 10)]
    public int Order { get; set; }

    [Parameter]
    public int Seed { get; set; }

    [Parameter]
    [ValidateRange(Workspace.SmallestLimit, long.MaxValue)]
    public long MemoryLimit { get; set; }

    private protected override long MemoryLimitBytes => MemoryLimit;

    private protected Corpus Domain { get; private set; } = null!;

    private protected Corpus? Judge { get; private set; }

    private protected double? GivenFraction => IsBound(nameof(Fraction)) ? Fraction : null;

    private protected override void Begin()
    {
        if (GivenFraction is not (null or > 0)) throw new LmAdaptException("EmptySelection", "This -Fraction would select nothing. Give one above 0, such as 0.1.");
        (Domain, Judge) = (Open(InDomain), HeldOut is null ? null : Open(HeldOut));
    }

    /// <summary>Refuses parameters that have no meaning beside another.</summary>
    private protected void Refuse(string beside, params string[] parameters)
    {
        if (Array.Find(parameters, IsBound) is { } given) throw new LmAdaptException("ConflictingParameters", $"-{given} has no meaning with {beside}. Leave one of them out.");
    }
}
