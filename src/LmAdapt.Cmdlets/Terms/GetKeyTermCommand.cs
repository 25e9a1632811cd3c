using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Get, "KeyTerm")]
[OutputType(typeof(KeyTerm))]
public sealed class GetKeyTermCommand : LmCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public CorpusInput Text { get; set; } = null!;

    [Parameter]
    public ModelInput? Model { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int First { get; set; } = 100;

    private protected override void Process() => Collect(Text);

    private protected override void End()
    {
        Corpus text = Collected();
        LanguageModel? model = Model is null ? null : Open(Model);
        GeneralFrequency general = model is null ? FrequencyByShape.Of : Run(job => new FrequencyInModel(model, job)).Of;
        IReadOnlyList<KeyTerm> terms = Run(job => KeyTermRanking.Rank(text, general, First, job));
        if (terms.Count == 0) WriteWarning($"{text.Name}: No word is rare in general and frequent here, so there is no key term.");
        WriteObject(terms, enumerateCollection: true);
    }
}
