using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "Lexicon", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLexiconCommand : WriterCmdlet
{
    private readonly List<LexiconInput> inputs = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public LexiconInput Lexicon { get; set; } = null!;

    [Parameter]
    public LexiconFormat Format { get; set; }

    [Parameter]
    public VocabularyInput? Vocabulary { get; set; }

    private protected override void Process() => inputs.Add(Lexicon);

    private protected override void End()
    {
        if (Open(new LexiconInput(inputs)) is not { } lexicon) return;
        Vocabulary? vocabulary = Open(Vocabulary);
        WriteFile((path, job) => LexiconFile.Write(vocabulary is null ? lexicon : lexicon.Match(vocabulary, job), path, Format, job));
    }
}
