namespace LmAdapt.Text;

/// <summary>Text as word ids: 4 bytes a token and 12 a sentence. Corpora are views of it.</summary>
/// <param name="Tokens">All sentences, each followed by <see cref="Vocabulary.End"/>.</param>
/// <param name="Starts">Where each sentence starts in <paramref name="Tokens"/>, and the end of the last.</param>
/// <param name="Lines">Each sentence's line in its source, negated if it starts a paragraph.</param>
/// <param name="Documents">In order; each runs to the first sentence of the next.</param>
internal sealed record TokenStore(
    Vocabulary Vocabulary, NativeArray<int> Tokens, NativeArray<long> Starts, NativeArray<int> Lines, StoredDocument[] Documents)
{
    /// <summary>Frees a store that nobody will use again.</summary>
    public void Free()
    {
        Tokens.Dispose();
        Starts.Dispose();
        Lines.Dispose();
    }
}

/// <param name="Line">The line that tells the document from the others of its source, or 0 if it is the whole source.</param>
internal readonly record struct StoredDocument(TextSource Source, int Line, int FirstSentence)
{
    public string Name => Line == 0 ? Source.Name : FormattableString.Invariant($"{Source.Name}:{Line}");
}
