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
    private PerplexityComparison comparison = null!;

    [Parameter(Mandatory = true, Position = 0)]
    public CorpusInput Text { get; set; } = null!;

    [Parameter]
    public VocabularyInput? Vocabulary { get; set; }

    [Parameter]
    public ScoreUnit Per { get; set; }

    private protected override void Begin()
    {
        text = Open(Text);
        vocabulary = Open(Vocabulary);
        comparison = new(Per, text, vocabulary);
    }

    private protected override void Process(LanguageModel model)
    {
        if (Per != ScoreUnit.Word)
        {
            Run(job => comparison.Add(model, job));
            return;
        }

        Run(job => PerplexityComparison.CheckText(model, text.Read(job), job));
        WriteObject(Run(job => Perplexity.PerWord(model, text, vocabulary, job)), enumerateCollection: true);
    }

    private protected override void End() => WriteObject(Run(comparison.Finish), enumerateCollection: true);
}
