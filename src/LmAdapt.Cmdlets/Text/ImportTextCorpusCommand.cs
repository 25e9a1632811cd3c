using System.Text;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "TextCorpus")]
[OutputType(typeof(Corpus))]
public sealed class ImportTextCorpusCommand : ReaderCmdlet
{
    private readonly List<GivenPath> paths = [];
    private readonly Records records = new();

    [Parameter]
    public TextFormat Format { get; set; }

    [Parameter, EncodingName, ArgumentCompleter(typeof(EncodingCompleter))]
    public Encoding? Encoding { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Column { get; set; }

    [Parameter]
    public SwitchParameter Normalize { get; set; }

    [Parameter]
    public SwitchParameter SpellNumbers { get; set; }

    [Parameter]
    public SwitchParameter SplitCharacters { get; set; }

    [Parameter]
    public SwitchParameter JoinLines { get; set; }

    [Parameter]
    public SwitchParameter Verbatim { get; set; }

    [Parameter]
    public DocumentUnit Document { get; set; }

    private protected override void Process()
    {
        foreach (object item in Path.Items)
        {
            if (Records.IsRecord(item)) records.Add(item);
            else paths.AddRange(ResolveText(item, IsPiped(Path), "a path or a record"));
        }
    }

    private protected override void End()
    {
        TextOptions options = Options();
        var parts = new List<Corpus>();
        if (paths.Count > 0) parts.Add(Corpus.FromGiven(paths, options));
        if (!records.IsEmpty) parts.Add(records.TakeCorpus(options));
        WriteObject(Corpus.Concatenate(parts));
    }

    private TextOptions Options() => new()
    {
        Format = Format,
        Encoding = Encoding,
        Columns = Column ?? [],
        Normalize = Normalize || SpellNumbers || SplitCharacters,
        SpellNumbers = SpellNumbers,
        SplitCharacters = SplitCharacters,
        JoinLines = JoinLines,
        Verbatim = Verbatim,
        Document = Document,
    };
}
