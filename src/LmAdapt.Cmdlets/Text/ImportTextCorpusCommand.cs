using System.Text;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "TextCorpus")]
[OutputType(typeof(Corpus))]
public sealed class ImportTextCorpusCommand : ReaderCmdlet
{
    private readonly List<string> paths = [];

    [Parameter]
    public TextFormat Format { get; set; }

    [Parameter, EncodingName, ArgumentCompleter(typeof(EncodingCompleter))]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public SwitchParameter Normalize { get; set; }

    [Parameter]
    public SwitchParameter SpellNumbers { get; set; }

    [Parameter]
    public SwitchParameter SplitCharacters { get; set; }

    [Parameter]
    public SwitchParameter JoinLines { get; set; }

    [Parameter]
    public DocumentUnit Document { get; set; }

    private protected override void Process() => paths.AddRange(Paths());

    private protected override void End() => WriteObject(Corpus.FromFiles(paths, new()
    {
        Format = Format,
        Encoding = Encoding,
        Normalize = Normalize || SpellNumbers || SplitCharacters,
        SpellNumbers = SpellNumbers,
        SplitCharacters = SplitCharacters,
        JoinLines = JoinLines,
        Document = Document,
    }));
}
