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
    private TermList? terms;
    private bool hasSentences;

    // Whether a piped model has had no text yet.
    private bool isModelWaiting;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public ModelInput Model { get; set; } = null!;

    [Parameter(Position = 0, ValueFromPipeline = true)]
    [ValidateNotNull]
    public CorpusInput? Text { get; set; }

    [Parameter]
    public TermInput? Term { get; set; }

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
        terms = Open(Term);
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

    private protected override void Process()
    {
        bool isTextPiped = Text is not null && IsPiped(Text);
        if (IsPiped(Model) && (!isTextPiped || IsModel(Model)))
        {
            if (isModelWaiting && terms is not null) Adapt(TalkTexts.None);
            Use(Open(Model));
            isModelWaiting = true;
            if (isTextPiped) return;
        }

        isModelWaiting = false;
        if (isTextPiped && Text!.Items.All(item => item is string || Records.IsRecord(item)))
        {
            Collect(Text);
            hasSentences = true;
            return;
        }

        Adapt(Text is null ? TalkTexts.None : OpenTexts(Text));
    }

    private protected override void End()
    {
        if (isModelWaiting) Adapt(TalkTexts.None);
        if (!hasSentences) return;
        Corpus sentences = Collected();
        Adapt(Run(job => TalkTexts.Of([], sentences, job)));
    }

    // With neither -Model nor -Text given, a piped object binds to both. Only a model can come before the first model.
    private bool IsModel(ModelInput input) => input.Items is [LanguageModel] || (adapter is null && terms is not null);

    private void Use(LanguageModel model) => adapter = Run(job => new AutoAdapter(model, options, job));

    private void Adapt(TalkTexts texts)
    {
        AutoAdapter current = adapter
            ?? throw new LmAdaptException("ModelExpected", "There is no model to adapt. Give -Model, or pipe a model in before the texts.");
        if (texts == TalkTexts.None && terms is null)
        {
            throw new LmAdaptException("TextExpected", "There is nothing to adapt to. Give -Text, -Term or both.");
        }

        AdaptedModel adapted = Run(job => current.Adapt(texts, terms, job));
        ShowGain(adapted.Account);
        WriteObject(adapted);
    }

    // A model that goes on down the pipeline is never displayed, and nor is its account.
    private void ShowGain(AdaptationAccount account)
    {
        if (MyInvocation.PipelinePosition >= MyInvocation.PipelineLength || !account.IsAdapted) return;
        var message = new HostInformationMessage { Message = string.Join(". ", AccountSummary.Heading(account)) + "." };
        WriteInformation(message, ["PSHOST"]);
    }

    private TalkTexts OpenTexts(CorpusInput input)
    {
        Transcript[] transcripts = [.. input.Items.OfType<Transcript>()];
        object[] others = [.. input.Items.Where(item => item is not Transcript)];
        Corpus? corpus = others.Length == 0 && transcripts.Length > 0 ? null : Open(new CorpusInput(others));
        return Run(job => TalkTexts.Of(transcripts, corpus, job));
    }

    private PoolIndex? OpenIndex(CorpusInput input) => input.Items switch
    {
        [PoolIndex index] => index,
        [{ } item] when OneFile(item) is { } path && StoreFile.Recognizes(path) => Run(job => PoolIndex.Open(path, job)),
        _ => null,
    };

    private string? OneFile(object item) => item is string or FileInfo && ResolvePaths(item) is [{ } path] && File.Exists(path) ? path : null;
}
