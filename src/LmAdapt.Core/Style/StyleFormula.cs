namespace LmAdapt.Style;

/// <summary>
/// The weights of Van Uytsel et al.'s Table 2, in its order, and ours. κ is the target's probability of a document D or sentence S over the
/// background's, Q the odds against the target, N the number of words and sentence ends, and M the number of sentences.
/// </summary>
public enum StyleFormula
{
    /// <summary>κ_D^(1/N), scaled to a mean of 1.</summary>
    DocumentRatio,

    /// <summary>κ_S^(1/N), scaled to a mean of 1.</summary>
    SentenceRatio,

    /// <summary>1 / (Q/κ_D + 1).</summary>
    DocumentPosterior,

    /// <summary>1 / (Q/κ_S + 1).</summary>
    SentencePosterior,

    /// <summary>1 / (Q·κ_D^(−1/M) + 1).</summary>
    DocumentPerSentence,

    /// <summary>1 / (Q·κ_D^(−1/N) + 1).</summary>
    DocumentPerWord,

    /// <summary>1 / (Q·κ_S^(−1/N) + 1), the paper's best.</summary>
    SentencePerWord,

    /// <summary>(Q/κ_D + 1)^(−1/M).</summary>
    DocumentSentenceRoot,

    /// <summary>(Q/κ_D + 1)^(−1/N).</summary>
    DocumentWordRoot,

    /// <summary>(Q/κ_S + 1)^(−1/N).</summary>
    SentenceWordRoot,

    /// <summary>Not the paper's: κ_S^(1/N), scaled so that the best tenth of the sentences reaches 1, and capped there.</summary>
    SentenceCapped,
}
