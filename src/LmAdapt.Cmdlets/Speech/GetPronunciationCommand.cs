using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Get, "Pronunciation")]
[OutputType(typeof(Pronunciation))]
public sealed class GetPronunciationCommand : LmCmdlet
{
    private readonly List<object> items = [];
    private bool arePiped;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public TermInput Word { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1)]
    public PronunciationModelInput PronunciationModel { get; set; } = null!;

    [Parameter]
    [ValidateRange(1, 10)]
    public int First { get; set; } = 1;

    private protected override void Process()
    {
        arePiped = IsPiped(Word);
        items.AddRange(Word.Items);
    }

    private protected override void End()
    {
        if (items.Count == 0) return;
        IReadOnlyList<Term> terms = OpenTerms(items, arePiped).Terms;
        PronunciationModel model = Open(PronunciationModel);

        Term[] words = [.. terms.SelectMany(WordsOf).Distinct()];
        IReadOnlyList<Pronunciation>[] results = Run(job => model.Pronounce([.. words.Select(word => word.Spoken ?? word.Text)], job));
        for (int i = 0; i < words.Length; i++)
        {
            foreach (Pronunciation variant in results[i].Take(First)) WriteObject(variant with { Word = words[i].Text });
            if (results[i].Count == 0) WriteError(ErrorRecords.Of(Unpronounceable(words[i].Text, model)));
        }
    }

    // A lexicon has words, so a phrase gives each of its own. A spoken form belongs to the whole.
    private static IEnumerable<Term> WordsOf(Term term) => term.Spoken is null
        ? Utterance.Split(term.Text).Select(word => new Term(word))
        : [term with { Text = term.Text.Replace(' ', '_') }];

    private static LmAdaptException Unpronounceable(string word, PronunciationModel model) => new(
        "NoPronunciation",
        $"'{word}' has letters or signs that no word of {model.Name} has. "
        + $"Write in the lexicon's letters how it is said, as in '{word} => its sound'.");
}
