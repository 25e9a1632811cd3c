using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "LmAdaptation")]
[OutputType(typeof(AdaptedModel))]
public sealed class InvokeLmAdaptationCommand : LmCmdlet
{
    private AutoOptions options = new();
    private AutoAdapter? adapter;
    private bool hasSentences;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public ModelInput Model { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public CorpusInput Text { get; set; } = null!;

    [Parameter]
    public CorpusInput? Corpus { get; set; }

    [Parameter]
    public CorpusInput? Pool { get; set; }

    [Parameter]
    public LexiconInput? Lexicon { get; set; }

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    public long MaxNGram { get; set; }

    [Parameter]
    public AdaptationTarget Target { get; set; }

    [Parameter]
    [ValidateNotNull]
    public AdaptationMethod[] Skip { get; set; } = [];

    private protected override void Begin()
    {
        PoolIndex? index = Pool is null ? null : OpenIndex(Pool);
        options = new()
        {
            Corpus = Corpus is null ? null : Open(Corpus),
            Pool = Pool is null || index is not null ? null : Open(Pool),
            Index = index,
            Lexicon = Open(Lexicon),
            MaxNGram = IsBound(nameof(MaxNGram)) ? MaxNGram : null,
            Target = Target,
            Skip = Skip,
        };
        if (IsBound(nameof(Model))) Use(Open(Model));
    }

    // With neither -Model nor -Text given, a piped object binds to both, and its type tells which it is.
    private protected override void Process()
    {
        if (IsPiped(Model) && (!IsPiped(Text) || Model.Items is [LanguageModel]))
        {
            Use(Open(Model));
            if (IsPiped(Text)) return;
        }

        if (IsPiped(Text) && Text.Items.All(item => item is string))
        {
            Collect(Text);
            hasSentences = true;
        }
        else
        {
            Adapt(OpenTalk(Text));
        }
    }

    private protected override void End()
    {
        if (!hasSentences) return;
        Corpus sentences = Collected();
        Adapt(Run(job => Talk.Of(sentences, job)));
    }

    private void Use(LanguageModel model) => adapter = Run(job => new AutoAdapter(model, options, job));

    private void Adapt(Talk talk)
    {
        AutoAdapter current = adapter ?? throw new LmAdaptException("ModelExpected", "There is no model to adapt. Give -Model, or pipe a model in before the texts.");
        WriteObject(Run(job => current.Adapt(talk, job)));
    }

    // As a corpus, a transcript would lose its confidences.
    private Talk OpenTalk(CorpusInput input)
    {
        if (input.Items.All(item => item is Transcript || (OneFile(item) is { } path && TranscriptDetector.FromName(path) is TranscriptFormat.Ctm or TranscriptFormat.Whisper)))
        {
            Transcript transcript = Open(new TranscriptInput(input.Items));
            return Run(job => Talk.Of(transcript, job));
        }

        Corpus corpus = Open(input);
        return Run(job => Talk.Of(corpus, job));
    }

    private PoolIndex? OpenIndex(CorpusInput input) => input.Items switch
    {
        [PoolIndex index] => index,
        [{ } item] when OneFile(item) is { } path && StoreFile.Recognizes(path) => Run(job => PoolIndex.Open(path, job)),
        _ => null,
    };

    private string? OneFile(object item) => item is string or FileInfo && ResolvePaths(item) is [{ } path] && File.Exists(path) ? path : null;
}
