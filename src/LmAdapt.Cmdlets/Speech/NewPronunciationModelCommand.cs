using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.New, "PronunciationModel")]
[OutputType(typeof(PronunciationModel))]
public sealed class NewPronunciationModelCommand : LmCmdlet
{
    private readonly List<object> inputs = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public LexiconInput Lexicon { get; set; } = null!;

    private protected override void Process() => inputs.AddRange(Lexicon.Items);

    private protected override void End() => WriteObject(Learn(inputs));
}
