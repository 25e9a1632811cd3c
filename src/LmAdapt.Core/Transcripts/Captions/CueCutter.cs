namespace LmAdapt.Text;

/// <summary>
/// Cuts an utterance with word times into cues of at most two lines. Of all the ways that fit, it takes the one that best breaks at
/// pauses and punctuation and leaves no stubs, as a typesetter breaks a paragraph into lines.
/// </summary>
internal sealed class CueCutter
{
    /// <summary>The width of a line in cells, which is usual for subtitles in alphabetic scripts.</summary>
    private const int LongestLine = 42;

    /// <summary>A pause of so many seconds always ends a cue.</summary>
    private const double LongPause = 1;

    // The costs, against 1 for each cue. So a pause of half a second, or the end of a sentence, is worth a cue of its own.
    private const double GainPerSecondOfPause = 3, SentenceGain = 1.5, ClauseGain = 0.5, StubCost = 1, FlashCost = 1;

    /// <summary>How many cells of imbalance between two lines a break after punctuation makes up for.</summary>
    private const int PunctuationCells = 12;

    private readonly Utterance utterance;
    private readonly (string Word, WordDetail Detail)[] words;

    /// <summary>The cells before each word, if all stood on one line.</summary>
    private readonly int[] offsets;

    public CueCutter(Utterance utterance)
    {
        this.utterance = utterance;
        words = WordTimes.Filled(utterance);
        offsets = new int[words.Length + 1];
        for (int i = 0; i < words.Length; i++) offsets[i + 1] = offsets[i] + Scripts.Width(words[i].Word) + 1;
    }

    public List<Cue> Cut()
    {
        // For the first n words: the least cost, and where the last cue then starts.
        var costs = new double[words.Length + 1];
        var starts = new int[words.Length + 1];
        for (int end = 1; end <= words.Length; end++)
        {
            costs[end] = double.PositiveInfinity;
            for (int first = end - 1; first >= 0 && (first == end - 1 || Fits(first, end)); first--)
            {
                double cost = costs[first] + Cost(first, end);
                if (cost >= costs[end]) continue;
                costs[end] = cost;
                starts[end] = first;
            }
        }

        var cues = new List<Cue>();
        for (int end = words.Length; end > 0; end = starts[end])
        {
            int first = starts[end];
            cues.Add(new(words[first].Detail.Start, words[end - 1].Detail.End, utterance.Line, Lines(first, end), utterance.Speaker));
        }

        cues.Reverse();
        return cues;
    }

    private int Width(int first, int end) => offsets[end] - offsets[first] - 1;

    private double Duration(int first, int end) => words[end - 1].Detail.End!.Value - words[first].Detail.Start!.Value;

    private double PauseBefore(int word) => Math.Max(0, words[word].Detail.Start!.Value - words[word - 1].Detail.End!.Value);

    // Only the first pause is checked, since cues are tried from the shortest on.
    private bool Fits(int first, int end) =>
        PauseBefore(first + 1) < LongPause
        && Duration(first, end) <= Subtitles.LongestCue
        && (Width(first, end) <= LongestLine || SecondLine(first, end) > first);

    private double Cost(int first, int end)
    {
        double emptiness = Math.Max(0, 1 - (Width(first, end) / (2.0 * LongestLine)));
        double cost = 1 + (StubCost * emptiness * emptiness);
        if (end == words.Length) return Duration(first, end) < Subtitles.ShortestCue ? cost + FlashCost : cost;
        if (Duration(first, end) + PauseBefore(end) < Subtitles.ShortestCue) cost += FlashCost;
        string last = words[end - 1].Word;
        if (Scripts.EndsSentence(last)) cost -= SentenceGain;
        if (Scripts.EndsClause(last)) cost -= ClauseGain;
        return cost - (GainPerSecondOfPause * Math.Min(PauseBefore(end), LongPause));
    }

    /// <summary>The word that best starts the second line, or -1 if two lines cannot hold the words.</summary>
    private int SecondLine(int first, int end)
    {
        int best = -1;
        int leastImbalance = int.MaxValue;
        for (int at = first + 1; at < end && Width(first, at) <= LongestLine; at++)
        {
            if (Width(at, end) > LongestLine) continue;
            int imbalance = Math.Abs(Width(first, at) - Width(at, end));
            if (Scripts.EndsSentence(words[at - 1].Word) || Scripts.EndsClause(words[at - 1].Word)) imbalance -= PunctuationCells;
            if (imbalance >= leastImbalance) continue;
            best = at;
            leastImbalance = imbalance;
        }

        return best;
    }

    private List<string> Lines(int first, int end)
    {
        int second = Width(first, end) > LongestLine ? SecondLine(first, end) : -1;
        return second < 0 ? [Text(first, end)] : [Text(first, second), Text(second, end)];
    }

    private string Text(int first, int end) => string.Join(" ", Enumerable.Range(first, end - first).Select(at => words[at].Word));
}
