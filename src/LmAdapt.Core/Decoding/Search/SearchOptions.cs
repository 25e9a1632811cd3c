namespace LmAdapt.Speech;

/// <summary>The settings of the beam search. Scores are natural logarithms. bench/DecoderTuning.ps1 shows how they were chosen.</summary>
internal sealed record SearchOptions
{
    /// <summary>For transducers.</summary>
    public static SearchOptions Default { get; } = new();

    /// <summary>The most hypotheses that are kept after a frame. 1 without a language model is greedy decoding.</summary>
    public int Beam { get; init; } = 32;

    /// <summary>The weight of the language model's score.</summary>
    public double LmFactor { get; init; } = 0.6;

    /// <summary>What each word adds to the score, as in lattices: below zero gives fewer words.</summary>
    public double InsertionPenalty { get; init; }

    /// <summary>The weight with which a transducer's own language model is taken out, as a share of <see cref="LmFactor"/>.</summary>
    public double InternalLmShare { get; init; } = 0.7;

    /// <summary>What a transducer's blank loses, as a share of <see cref="LmFactor"/>. A language model makes it drop words otherwise.</summary>
    public double BlankPenaltyShare { get; init; } = 1.33;

    /// <summary>A hypothesis this far below the best is dropped.</summary>
    public double ScoreMargin { get; init; } = 8;

    /// <summary>A token whose acoustic score is below this is not tried.</summary>
    public double LeastTokenScore { get; init; } = -11;

    /// <summary>log10 of the probability, where the history says nothing, that a word is outside the vocabulary.</summary>
    public double UnknownWordLog10 { get; init; } = -3;

    /// <summary>How far the model's sentence ends are believed inside an utterance.</summary>
    public double SentenceBreakWeight { get; init; } = 1;

    /// <summary>The probability that an utterance starts where a sentence does, and that it ends where one does.</summary>
    public double WholeSentenceShare { get; init; } = ClipStates.WholeSentenceShare;

    /// <summary>What scores are multiplied by before they become confidences, which would be too sure otherwise.</summary>
    public double ConfidenceScale { get; init; } = 0.7;
}
