namespace LmAdapt.Text;

/// <summary>Finds times for the words that have none.</summary>
internal static class WordTimes
{
    public static bool HasAny(Utterance utterance) => utterance.Details?.Any(IsTimed) == true;

    public static bool IsTimed(WordDetail word) => word is { Start: not null, End: not null };

    /// <summary>
    /// The words of an utterance that has a start and an end. Those without times share the time between their neighbours.
    /// </summary>
    public static (string Word, WordDetail Detail)[] Filled(Utterance utterance)
    {
        (string Word, WordDetail Detail)[] words = [.. utterance.DetailedWords()];
        for (int first = 0; first < words.Length; first++)
        {
            if (IsTimed(words[first].Detail)) continue;
            int after = first + 1;
            while (after < words.Length && words[after].Detail.Start is null) after++;
            double start = words[first].Detail.Start ?? (first > 0 ? words[first - 1].Detail.End : utterance.Start) ?? 0;
            double end = (after < words.Length ? words[after].Detail.Start : utterance.End) ?? start;
            double share = Math.Max(0, end - start) / (after - first);
            for (int i = first; i < after; i++)
            {
                double own = start + ((i - first) * share);
                words[i].Detail = words[i].Detail with { Start = own, End = own + share };
            }
        }

        return words;
    }
}
