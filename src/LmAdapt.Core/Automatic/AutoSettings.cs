namespace LmAdapt.Adaptation;

/// <summary>How one source of text is treated.</summary>
/// <param name="Bonus">Added to the weight that EM gives its word shares in the topic.</param>
/// <param name="Odds">Multiplies its model's tuned odds against the background. 0 leaves the model out.</param>
/// <param name="Pull">How far its model is moved from its own word shares to the topic's, as an exponent on their ratio.</param>
internal sealed record SourceSettings(double Bonus, double Odds, double Pull)
{
    /// <summary>For a source that gives only its word shares.</summary>
    public static SourceSettings WordsOnly(double bonus) => new(bonus, Odds: 0, Pull: 0);
}

/// <summary>What cross-validation on one text cannot tell. bench/AutomaticTuning.ps1 varies these on development talks.</summary>
internal sealed record AutoSettings
{
    /// <summary>Later speech drifts from the text, so whatever was chosen by its subject counts less than the held-out blocks say.</summary>
    public static AutoSettings NewSpeech { get; } = new();

    /// <summary>
    /// A first pass leans toward the model that made it and lacks the words that it missed, so it underrates all other text. Its
    /// own n-grams and single words would only repeat its errors.
    /// </summary>
    public static AutoSettings SameSpeech { get; } = new()
    {
        IsSecondPass = true,
        Beta = 0.9,
        ClassBeta = 1,
        LeastNewShare = 3e-8,
        Discount = 1,
        ByHistory = false,
        Text = SourceSettings.WordsOnly(0),
        Notes = new(Bonus: 0.2, Odds: 2.5, Pull: 0.25),
        Documents = new(Bonus: 0.15, Odds: 2.5, Pull: 0.25),
        NearPassages = SourceSettings.WordsOnly(0.05),
        WidePassages = new(Bonus: 0.05, Odds: 2, Pull: 0.5),
        Style = new(Bonus: 0.05, Odds: 2, Pull: 0.7),
        Pool = new(Bonus: 0.05, Odds: 1.5, Pull: 0.7),
    };

    /// <summary>Whether the text is a first pass of the speech: it then shows the speech's style, and has misheard words.</summary>
    public bool IsSecondPass { get; init; }

    /// <summary>The exponent on a rare word's ratio of topic to background, in the n-gram models.</summary>
    public double Beta { get; init; } = 0.5;

    /// <summary>The same within word classes.</summary>
    public double ClassBeta { get; init; } = 0.7;

    /// <summary>A word of this share gets half the exponent. Commoner words follow style, which changes within a talk.</summary>
    public double CommonShare { get; init; } = 1e-3;

    /// <summary>The least share of the topic that admits a word of the pool.</summary>
    public double LeastNewShare { get; init; } = 3e-7;

    /// <summary>Taken off the count of each word of the text.</summary>
    public double Discount { get; init; } = 0.5;

    /// <summary>Whether the components' weights depend on the history.</summary>
    public bool ByHistory { get; init; } = true;

    /// <summary>By how many powers of ten each wrong letter makes it less likely that a first pass misheard a word.</summary>
    public double LetterPrice { get; init; } = 1.5;

    /// <summary>The background keeps a part of the topic whatever the held-out words say, so that no word drops far.</summary>
    public SourceSettings Background { get; init; } = new(Bonus: 0.1, Odds: 1, Pull: 1);

    public SourceSettings Text { get; init; } = new(Bonus: 0, Odds: 0.27, Pull: 1);

    /// <summary>Written text that the user gave beside a first pass.</summary>
    public SourceSettings Notes { get; init; } = new(Bonus: 0.05, Odds: 1, Pull: 0.5);

    /// <summary>The pool's closest documents.</summary>
    public SourceSettings Documents { get; init; } = new(Bonus: 0, Odds: 0.5, Pull: 0.5);

    /// <summary>The two narrow tiers of the pool's passages.</summary>
    public SourceSettings NearPassages { get; init; } = SourceSettings.WordsOnly(0);

    public SourceSettings WidePassages { get; init; } = new(Bonus: 0, Odds: 0.5, Pull: 0.5);

    /// <summary>The part of the pool that reads most like the speech.</summary>
    public SourceSettings Style { get; init; } = new(Bonus: 0, Odds: 1.4, Pull: 0.7);

    /// <summary>The whole pool.</summary>
    public SourceSettings Pool { get; init; } = new(Bonus: 0, Odds: 0.35, Pull: 0.7);

    public double ClassOdds { get; init; } = 1.5;
}
