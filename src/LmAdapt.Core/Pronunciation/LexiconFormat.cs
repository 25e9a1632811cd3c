namespace LmAdapt.Speech;

/// <summary>The layout of a lexicon file.</summary>
public enum LexiconFormat
{
    /// <summary>When reading, whichever of the others the file is; when writing, <see cref="Cmu"/>.</summary>
    Auto,

    /// <summary><c>was(2) W AH Z</c>, as in CMUdict and PocketSphinx.</summary>
    Cmu,

    /// <summary><c>was [was] 0.4 W AH Z</c>, where the output symbol and the probability are optional, as in HTK.</summary>
    Htk,

    /// <summary><c>was W AH Z</c>, as in <c>lexicon.txt</c>, or with a probability after the word, as in <c>lexiconp.txt</c>.</summary>
    Kaldi,

    /// <summary>HTK's layout without its backslashes, and with a probability written as <c>was @-0.398 was [was] W AH Z</c>.</summary>
    Julius,
}
