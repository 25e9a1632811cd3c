using LmAdapt.Speech;
using LmAdapt.Storage;

namespace LmAdapt.Cmdlets;

// Opens pronunciation models, and lexicons that come as single entries.
public abstract partial class LmCmdlet
{
    private protected PronunciationModel Open(PronunciationModelInput input)
    {
        object[] items = [.. input.Items.SelectMany(OpenIfStored)];
        return items is [PronunciationModel model] ? model : Learn(items);
    }

    private protected PronunciationModel Learn(IReadOnlyList<object> lexicons)
    {
        Lexicon lexicon = OpenEntries(lexicons) ?? throw new LmAdaptException("EmptyLexicon", "There is no lexicon. Give one to learn from.");
        if (lexicon.WordCount < PronunciationModel.LeastWords)
        {
            WriteWarning($"The lexicon {lexicon.Name} has so few words that most guesses will be wrong. Give the recogniser's whole lexicon.");
        }

        return Run(lexicon.Learnt);
    }

    /// <summary>One lexicon of lexicons, paths and results of Get-Pronunciation; null if there are none.</summary>
    private protected Lexicon? OpenEntries(IReadOnlyList<object> items)
    {
        List<object> lexicons = [.. items.Where(item => item is not Pronunciation)];
        if (lexicons.Count < items.Count) lexicons.Add(new Lexicon("pronunciations", items.OfType<Pronunciation>()));
        return Open(new LexiconInput(lexicons));
    }

    private IEnumerable<object> OpenIfStored(object item) => item is PronunciationModel or Lexicon ? [item]
        : ResolveFiles(item, "a pronunciation model, a lexicon or a path")
            .Select(path => StoreFile.Recognizes(path) ? Run(job => StoreFile.Read<object>(path, "a pronunciation model", job)) : path);
}
