namespace LmAdapt.Text;

/// <summary>Reads the trn and CTM files that a recogniser has written.</summary>
internal static class NistReader
{
    public static IEnumerable<Utterance> ReadTrn(IEnumerable<TextLine> lines, string path) => new TrnLayout().Read(new(lines, path, new()));

    public static IEnumerable<Utterance> ReadCtm(IEnumerable<TextLine> lines, string path) => new CtmLayout().Read(new(lines, path, new()));
}
