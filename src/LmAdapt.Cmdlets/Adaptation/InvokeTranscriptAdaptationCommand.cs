using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "TranscriptAdaptation", DefaultParameterSetName = nameof(Weight))]
[OutputType(typeof(MixtureModel))]
public sealed class InvokeTranscriptAdaptationCommand : ModelCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public CorpusInput Text { get; set; } = null!;

    [Parameter]
    public CorpusInput? Corpus { get; set; }

    [Parameter]
    [ValidateRange(1.0, double.MaxValue)]
    public double? Threshold { get; set; }

    [Parameter]
    public SwitchParameter SelectionOnly { get; set; }

    [Parameter]
    public SwitchParameter Complementary { get; set; }

    [Parameter]
    [ValidateRange(1, Counting.NGramTrie.MaxOrder)]
    public int Order { get; set; } = 3;

    [Parameter(ParameterSetName = nameof(Weight))]
    [ValidateNotNullOrEmpty]
    public double[]? Weight { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(TuneOn))]
    public CorpusInput? TuneOn { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(TuneOn))]
    public CorpusInput? TuneFirstPass { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Reference))]
    public CorpusInput? Reference { get; set; }

    private protected override void Process(LanguageModel model)
    {
        Corpus text = Open(Text);
        SentenceList firstPass = Run(text.Read);
        var options = new TranscriptOptions
        {
            Order = Order,
            Complementary = Complementary,
            Corpus = Read(Corpus),
            SelectionOnly = SelectionOnly,
            Threshold = Threshold,
            Weights = Weight,
        };
        TranscriptAdaptation adaptation = Run(job => new TranscriptAdaptation(model, options, job));
        if (Read(Reference) is { } reference)
        {
            foreach (Func<AdaptedTalk> build in Run(_ => adaptation.SwapHalves(TalkPairs.Match(firstPass, reference)))) Write(Run(_ => build()));
            return;
        }

        TalkPair[]? others = TuneOn is null ? null : TalkPairs.Match(Read(TuneFirstPass)!, Read(TuneOn)!);
        Write(Run(_ => adaptation.Adapt(text.Name, firstPass, others)));
    }

    private SentenceList? Read(CorpusInput? input) => input is null ? null : Run(Open(input).Read);

    private void Write(AdaptedTalk talk)
    {
        var result = PSObject.AsPSObject(talk.Model);
        result.Properties.Add(new PSNoteProperty(nameof(talk.Talk), talk.Talk));
        result.Properties.Add(new PSNoteProperty(nameof(talk.Threshold), talk.Threshold));
        WriteObject(result);
    }
}
