namespace LmAdapt.Estimation;

/// <summary>Absolute discounting whose lower orders count contexts (Kneser and Ney, 1995).</summary>
internal class KneserNey : AbsoluteDiscounting
{
    public override bool CountsContexts => true;
}
