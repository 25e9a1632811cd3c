using LmAdapt.Storage;

namespace LmAdapt.Formats;

/// <summary>The errors that several of the readers of Kaldi's files share.</summary>
internal static class KaldiFaults
{
    public static LmAdaptException Damaged(string path, string how) => StoreFile.Damaged(path, how);

    public static LmAdaptException NotNGram(string path, string why) => new(
        "NotNGramFst",
        $"This FST is not a back-off n-gram model, or it is damaged: {why}. Give the G.fst, Gr.fst or G.carpa that was made "
        + "from an ARPA file. A grammar, a lexicon or a decoding graph such as HCLG.fst cannot be read as a model.",
        path);

    public static LmAdaptException WrongWords(string path, SymbolTable words, FormattableString why)
    {
        string reason = FormattableString.Invariant(why);
        if (words.Path == path) return Damaged(path, $"its word table does not fit it, as {reason}");
        return new(
            "WrongVocabulary",
            $"The word list {words.Path} does not belong to this file, or one of them is damaged: {reason}. "
            + "Put the words.txt that the file was made with beside it, or name that with -Vocabulary.",
            path);
    }
}
