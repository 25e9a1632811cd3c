using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "Perplexity")]
[OutputType(typeof(PerplexityResult), typeof(WordScore))]
public sealed class MeasurePerplexityCommand : ModelCmdlet
{
    private Corpus text = null!;
    private Vocabulary? vocabulary;

    [Parameter(Mandatory = true, Position = 0)]
    public CorpusInput Text { get; set; } = null!;

    [Parameter]
    public VocabularyInput? Vocabulary { get; set; }

    [Parameter]
    public ScoreUnit Per { get; set; }

    private protected override void Begin() => (text, vocabulary) = (Open(Text), Open(Vocabulary));

    private protected override void Process(LanguageModel model) => WriteObject(Run(job => Measure(model, job)), enumerateCollection: true);

    private object Measure(LanguageModel model, Job job)
    {
        SpellingCheck.Warn(text.Read(job), model.Vocabulary, job);
        return Per == ScoreUnit.Word ? Perplexity.PerWord(model, text, vocabulary, job) : Perplexity.Per(Per, model, text, vocabulary, job);
    }
}
