using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

/// <summary>A cmdlet that aligns transcripts with each other.</summary>
public abstract class AligningCmdlet : LmCmdlet
{
    private protected AligningCmdlet()
    {
    }

    [Parameter]
    [ValidateNotNull]
    public string[] Ignore { get; set; } = [];

    [Parameter]
    public SwitchParameter CaseSensitive { get; set; }

    [Parameter]
    public SwitchParameter Normalize { get; set; }

    [Parameter]
    public AlignmentUnit Align { get; set; }

    [Parameter]
    public SwitchParameter SkipMissing { get; set; }

    [Parameter]
    public ErrorUnit Unit { get; set; }

    private protected virtual ScoringOptions Scoring => new()
    {
        Ignore = Ignore,
        CaseSensitive = CaseSensitive,
        Normalize = Normalize,
        Align = Align,
        SkipMissing = SkipMissing,
        Unit = Unit,
    };
}
