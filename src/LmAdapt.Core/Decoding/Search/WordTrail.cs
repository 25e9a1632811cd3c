using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>What hypotheses leave behind: their words, and the places where a worse one joined a better. Steps point only backwards.</summary>
internal sealed class WordTrail
{
    /// <summary>The step that every hypothesis starts from.</summary>
    public const int Origin = 0;

    private const int FirstTidyAt = 1 << 16;

    private Step[] steps = new Step[1024];
    private int count;
    private int tidyAt;

    public void Clear()
    {
        steps[Origin] = new(Step.None, 0);
        count = 1;
        tidyAt = FirstTidyAt;
    }

    [MethodImpl(Hot.Inline)]
    public int AddWord(in Hypothesis from, WordEnd end, double score) => Add(new(from.Step, score)
    {
        Text = from.Prefix,
        Word = end.Word,
        Language = end.Score,
        FirstFrame = from.FirstFrame,
        LastFrame = from.LastFrame,
    });

    /// <param name="loss">How much worse the other hypothesis was.</param>
    [MethodImpl(Hot.Inline)]
    public int AddJoin(int better, int other, double loss) =>
        Add(new(better, steps[better].Score) { Other = other, Loss = (float)loss, LastFrame = steps[better].LastFrame });

    public int AddEnd(int previous, double languageScore, double score) =>
        Add(new(previous, score) { Language = (float)languageScore, LastFrame = steps[previous].LastFrame });

    /// <summary>Now and then forgets the steps that the beam no longer leads back to, so that a long input needs little memory.</summary>
    public void Tidy(Span<Hypothesis> beam)
    {
        if (count < tidyAt) return;
        var isUsed = new bool[count];
        foreach (Hypothesis hypothesis in beam) isUsed[hypothesis.Step] = true;
        int[] moved = Compact(isUsed);
        foreach (ref Hypothesis hypothesis in beam) hypothesis.Step = moved[hypothesis.Step];
        tidyAt = Math.Max(FirstTidyAt, 2 * count);
    }

    /// <summary>The steps that lead to the last one, with their words written out.</summary>
    public WordGraph Extract(int last, PrefixTree prefixes)
    {
        var isUsed = new bool[count];
        isUsed[last] = true;
        Compact(isUsed);

        Step[] kept = steps.AsSpan(0, count).ToArray();
        var texts = new List<string>();
        var idOfText = new Dictionary<string, int>();
        var idOfPrefix = new Dictionary<(int Prefix, int Word), int>();
        foreach (ref Step step in kept.AsSpan())
        {
            if (!step.IsWord) continue;
            if (!idOfPrefix.TryGetValue((step.Text, step.Word), out int id))
            {
                string text = prefixes.Text(step.Text, step.Word);
                if (idOfText.TryAdd(text, texts.Count)) texts.Add(text);
                id = idOfText[text];
                idOfPrefix[(step.Text, step.Word)] = id;
            }

            step = step with { Text = id };
        }

        return new(kept, [.. texts]);
    }

    [MethodImpl(Hot.Inline)]
    private int Add(in Step step)
    {
        if (count == steps.Length) Array.Resize(ref steps, 2 * count);
        steps[count] = step;
        return count++;
    }

    // Keeps the marked steps and all that they lead back to. Gives each one's new place.
    [MethodImpl(Hot.Loop)]
    private int[] Compact(bool[] isUsed)
    {
        for (int i = count - 1; i > Origin; i--)
        {
            if (!isUsed[i]) continue;
            isUsed[steps[i].Previous] = true;
            if (steps[i].IsJoin) isUsed[steps[i].Other] = true;
        }

        var moved = new int[count];
        int kept = 1;
        for (int i = 1; i < count; i++)
        {
            if (!isUsed[i]) continue;
            Step step = steps[i];
            steps[kept] = step with { Previous = moved[step.Previous], Other = step.IsJoin ? moved[step.Other] : Step.None };
            moved[i] = kept++;
        }

        count = kept;
        return moved;
    }
}

/// <summary>A word, a join, or an end of the utterance.</summary>
/// <param name="Score">The total of the best path up to here.</param>
internal readonly record struct Step(int Previous, double Score)
{
    public const int None = -1;

    /// <summary>A word's prefix during the search, and its place among the graph's texts afterwards.</summary>
    public int Text { get; init; } = None;

    /// <summary>A word's id in the language model.</summary>
    public int Word { get; init; }

    /// <summary>The language model's score for a word or an end, without its weight.</summary>
    public float Language { get; init; }

    public int FirstFrame { get; init; }

    public int LastFrame { get; init; }

    /// <summary>The last step of the worse path into a join.</summary>
    public int Other { get; init; } = None;

    /// <summary>What a path loses by coming from <see cref="Other"/>.</summary>
    public float Loss { get; init; }

    public bool IsWord => Text != None;

    public bool IsJoin => Other != None;
}
