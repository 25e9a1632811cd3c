namespace LmAdapt.Estimation;

/// <summary>How a model sets probability aside for what it has not seen. All but Katz interpolate with the order below.</summary>
public enum Smoothing
{
    ModifiedKneserNey,
    KneserNey,
    Katz,
    AbsoluteDiscounting,
    WittenBell,
}

/// <summary>The table of smoothing methods.</summary>
internal static class SmoothingMethods
{
    private static readonly Dictionary<Smoothing, SmoothingMethod> Table = new()
    {
        [Smoothing.ModifiedKneserNey] = new ModifiedKneserNey(),
        [Smoothing.KneserNey] = new KneserNey(),
        [Smoothing.Katz] = new Katz(),
        [Smoothing.AbsoluteDiscounting] = new AbsoluteDiscounting(),
        [Smoothing.WittenBell] = new WittenBell(),
    };

    public static SmoothingMethod Of(Smoothing smoothing) =>
        Table.TryGetValue(smoothing, out SmoothingMethod? method) ? method : throw new ArgumentOutOfRangeException(nameof(smoothing));
}
