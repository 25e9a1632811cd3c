using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "Lexicon", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLexiconCommand : WriterCmdlet
{
    private readonly List<object> inputs = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public LexiconInput Lexicon { get; set; } = null!;

    [Parameter]
    public LexiconFormat Format { get; set; }

    [Parameter]
    public VocabularyInput? Vocabulary { get; set; }

    [Parameter]
    public PronunciationModelInput? PronunciationModel { get; set; }

    [Parameter]
    public SwitchParameter NoGuess { get; set; }

    [Parameter]
    [ValidatePattern(@"^\S+$")]
    public string? MarkerPhone { get; set; }

    private protected override void Process() => inputs.AddRange(Lexicon.Items);

    private protected override void End()
    {
        if (OpenEntries(inputs) is not { } source) return;
        Vocabulary? vocabulary = Open(Vocabulary);
        PronunciationModel? given = PronunciationModel is null || NoGuess ? null : Open(PronunciationModel);
        if (given is not null && vocabulary is null)
        {
            throw new LmAdaptException("MissingParameter", "-PronunciationModel pronounces the words of -Vocabulary. Give that too.");
        }

        WriteFile((path, job) =>
        {
            Lexicon lexicon = vocabulary is null ? source : source.Match(vocabulary, job, guesser: given is null && !NoGuess ? null : () => given);
            if (vocabulary is not null || MarkerPhone is not null || Format == LexiconFormat.Julius)
            {
                string unknownWord = vocabulary?.WrittenText(LmAdapt.Text.Vocabulary.Unknown) ?? "<unk>";
                lexicon = MarkerEntries.Add(lexicon, source, Format, unknownWord, MarkerPhone, job);
            }

            LexiconFile.Write(lexicon, path, Format, job);
        });
    }
}
