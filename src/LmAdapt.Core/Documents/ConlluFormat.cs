namespace LmAdapt.Text;

/// <summary>Treebanks, read for their words.</summary>
internal sealed class ConlluFormat : DocumentFormat
{
    public override IReadOnlyList<TextFormat> Names => [TextFormat.Conllu];

    public override LineKind KindOfLines(DocumentFile file) => LineKind.Sentence;

    public override bool Recognizes(DocumentFile file) =>
        file.Head.HasExtension(".conllu") || ConlluReader.Recognizes(file.Head.Lines.Select(line => line.Text));

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        foreach (ConlluSentence sentence in ConlluReader.Read(file.ReadLines(), file.Path))
        {
            if (sentence.StartsDocument) yield return new(sentence.Line, "");

            // The tokens of "don't" are "do" and "n't", which no transcript has.
            yield return new(sentence.Line, file.WantsWrittenForm ? sentence.WrittenText : sentence.TokenText);
        }
    }
}
