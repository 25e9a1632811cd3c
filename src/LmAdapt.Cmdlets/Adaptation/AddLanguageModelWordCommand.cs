using LmAdapt.Adaptation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Add, "LanguageModelWord", DefaultParameterSetName = nameof(Word))]
[OutputType(typeof(BackoffModel))]
public sealed class AddLanguageModelWordCommand : ModelCmdlet
{
    private Vocabulary words = null!;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Word))]
    public string[] Word { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = nameof(Vocabulary))]
    public VocabularyInput? Vocabulary { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double? Probability { get; set; }

    private protected override void Begin() => words = Open(Vocabulary) ?? OpenWords();

    private protected override void Process(LanguageModel model) => WriteObject(Run(job => WordEditing.Add(model, words, Probability, job)));

    private Vocabulary OpenWords()
    {
        ILookup<bool, string> arePaths = Word.ToLookup(word => NamesList(word, isAlone: Word.Length == 1));
        Vocabulary given = LmAdapt.Text.Vocabulary.Of(arePaths[false].SelectMany(WordList.Split));
        return Open(new VocabularyInput(arePaths[true].ToArray())) is { } listed ? LmAdapt.Text.Vocabulary.Union([given, listed]) : given;
    }
}
