using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Limit, "LanguageModel", DefaultParameterSetName = nameof(Lexicon))]
[OutputType(typeof(BackoffModel))]
public sealed class LimitLanguageModelCommand : ModelCmdlet
{
    private Vocabulary words = null!;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Lexicon))]
    public LexiconInput? Lexicon { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Vocabulary))]
    public VocabularyInput? Vocabulary { get; set; }

    private protected override void Begin() => words = Open(Vocabulary) ?? LmAdapt.Text.Vocabulary.Of(Open(Lexicon)?.GetWords() ?? []);

    private protected override void Process(LanguageModel model) => WriteObject(Run(job => WordEditing.Restrict(model, words, job)));
}
