namespace LmAdapt.Text;

/// <summary>Spells terms in the words of one model.</summary>
internal sealed class TermSpeller(Vocabulary vocabulary)
{
    private const int MostForms = 6;

    private readonly SpellingHabits habits = OfWords(vocabulary);

    public IReadOnlyList<SpeltTerm> Spell(TermList list, Job job)
    {
        var spelt = new List<SpeltTerm>();
        var unspeakable = new List<string>();
        foreach (Term term in list.Terms)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            string[][] forms = Forms(term);
            if (forms.Length > 0) spelt.Add(new(term.Text, forms));
            if (forms.Length == 0 || NeedsSpokenForm(term, forms)) unspeakable.Add(term.Text);
        }

        if (unspeakable.Count > 0)
        {
            job.Warn($"{list.Name}: The model has no words for the digits or signs in '{string.Join("', '", unspeakable.Take(3))}'. "
                + "Write after an arrow how such a term is said, as in 'A4 => a vier'.");
        }

        return spelt;
    }

    /// <summary>The word sequences that stand for the term, the plainest first.</summary>
    public string[][] Forms(Term term) => [.. new TermReadings(habits).Of(term, MostForms).Select(Respell).Distinct().Select(Utterance.Split)];

    private static SpellingHabits OfWords(Vocabulary vocabulary)
    {
        var habits = new SpellingHabits(vocabulary);
        if (!habits.HasPieces) return habits;
        throw new LmAdaptException(
            "NotAWordModel",
            "The model's words are a tokeniser's pieces, so terms cannot be spelt in them. Give a model of words, "
            + "or add the terms to this model's text and build it again.");
    }

    private string Respell(string reading) => string.Join(" ", Utterance.Split(reading).Select(habits.Respell));

    // Only English numbers and signs are read aloud.
    private bool NeedsSpokenForm(Term term, string[][] forms)
    {
        if (habits.IsEnglish) return false;
        string text = term.Spoken ?? term.Text;
        bool hasDigits = !habits.WritesDigits && forms[0].Any(word => word.Any(char.IsDigit) && !vocabulary.Contains(word));
        return hasDigits || (text.IndexOfAny(['&', '+', '%', '@', '#']) >= 0 && !habits.Knows(text));
    }
}
