using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

/// <summary>A cmdlet that scores hypotheses against a reference.</summary>
public abstract class WordErrorRateCmdlet : AligningCmdlet
{
    private protected WordErrorRateCmdlet()
    {
    }

    [Parameter]
    public SwitchParameter RequireOptional { get; set; }

    [Parameter]
    public SwitchParameter MatchFragment { get; set; }

    private protected override ScoringOptions Scoring =>
        base.Scoring with { RequireOptional = RequireOptional, MatchFragments = MatchFragment };
}
