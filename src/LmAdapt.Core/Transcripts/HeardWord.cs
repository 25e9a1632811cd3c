namespace LmAdapt.Text;

/// <summary>An item of a recogniser's list of words: a word, several, or a piece of one.</summary>
internal readonly record struct HeardWord(string Text, WordDetail Detail, string? Speaker = null)
{
    private const double PauseBetweenUtterances = 1;

    /// <summary>Cuts a bare list of words into utterances, at the ends of sentences, at pauses and where the speaker changes.</summary>
    public static IEnumerable<Utterance> Group(IEnumerable<HeardWord> words) => Group(words, (last, next) =>
        last.Speaker != next.Speaker
        || Scripts.EndsSentence(last.Text)
        || next.Detail.Start - last.Detail.End >= PauseBetweenUtterances);

    public static IEnumerable<Utterance> Group(IEnumerable<HeardWord> words, Func<HeardWord, HeardWord, bool> isBreak)
    {
        var run = new List<HeardWord>();
        foreach (HeardWord word in words.Where(word => !string.IsNullOrWhiteSpace(word.Text)))
        {
            if (run.Count > 0 && isBreak(run[^1], word))
            {
                yield return Join(run);
                run.Clear();
            }

            run.Add(word);
        }

        if (run.Count > 0) yield return Join(run);
    }

    private static Utterance Join(List<HeardWord> run)
    {
        Utterance bare = Utterance.Unnamed with { Speaker = run[0].Speaker };
        return bare.WithWords([.. run.SelectMany(word => Utterance.Split(word.Text).Select(part => (part, word.Detail)))]);
    }
}
