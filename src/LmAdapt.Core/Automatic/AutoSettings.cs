namespace LmAdapt.Adaptation;

/// <summary>What cross-validation on one text cannot tell, fixed on development talks. docs/automatic.md gives the reasons.</summary>
internal sealed record AutoSettings
{
    public static AutoSettings NewSpeech { get; } = new();

    /// <summary>
    /// A first pass cannot hold the words that it missed, so it underrates the pool; and its own n-grams and single words would only
    /// repeat its errors.
    /// </summary>
    public static AutoSettings SameSpeech { get; } = new()
    {
        Beta = 0.8,
        ClassBeta = 1,
        LeastNewShare = 3e-8,
        Discount = 1,
        TierBonus = 0.05,
        ByHistory = false,
        TextOdds = 0,
        NearOdds = 2,
        WideOdds = 2,
        PoolOdds = 1.5,
    };

    /// <summary>The exponent on a rare word's ratio of topic to background, in the n-gram models and within classes.</summary>
    public double Beta { get; init; } = 0.5;

    public double ClassBeta { get; init; } = 0.7;

    /// <summary>A word of this share gets half the exponent. Commoner words follow style, which changes within a talk.</summary>
    public double CommonShare { get; init; } = 1e-3;

    /// <summary>The least share of the topic that admits a word of the pool.</summary>
    public double LeastNewShare { get; init; } = 3e-7;

    /// <summary>Taken off the count of each word of the text.</summary>
    public double Discount { get; init; } = 0.5;

    /// <summary>Added to the topic weight of each tier of the pool, and of the whole.</summary>
    public double TierBonus { get; init; }

    /// <summary>Whether the components' weights depend on the history.</summary>
    public bool ByHistory { get; init; } = true;

    /// <summary>These multiply a component's odds against the background, after tuning. 0 leaves it out.</summary>
    public double TextOdds { get; init; } = 0.27;

    public double NearOdds { get; init; }

    public double WideOdds { get; init; } = 0.5;

    public double StyleOdds { get; init; } = 1.4;

    public double PoolOdds { get; init; } = 0.35;

    public double ClassOdds { get; init; } = 1.5;
}
