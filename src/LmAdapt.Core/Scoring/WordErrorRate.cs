using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Scores a hypothesis against its reference.</summary>
internal static class WordErrorRate
{
    /// <summary>The pooled counts of the whole set.</summary>
    public static WordErrorResult Measure(Transcript reference, Transcript hypothesis, ScoringOptions options, Job job) =>
        Measure(reference, hypothesis, ScoringUnit.Set, options, job)[0];

    public static IReadOnlyList<WordErrorResult> Measure(Transcript reference, Transcript hypothesis, ScoringUnit unit, ScoringOptions options, Job job) =>
        [.. Group(Align(reference, hypothesis, options, job), unit).Select(parts => new WordErrorResult(hypothesis.Name, unit, [.. parts]))];

    public static AlignedUtterance[] Align(Transcript reference, Transcript hypothesis, ScoringOptions options, Job job)
    {
        job.Progress("Aligning");
        (reference, hypothesis) = (options.Prepare(reference), options.Prepare(hypothesis));
        if (reference.WordCount == 0) throw new LmAdaptException("EmptyTranscript", $"The reference {reference.Name} has no word to score. Check the file and -Ignore.");
        if (!options.Normalize) WarnOfNotation(reference, hypothesis, job);
        List<UtterancePair> pairs = new TranscriptPairing(reference, hypothesis, options, job).Pair();
        var aligned = new AlignedUtterance[pairs.Count];
        job.For(pairs.Count, i =>
        {
            if (i % 1024 == 0) job.Progress("Aligning", (double)i / pairs.Count);
            (Utterance said, Utterance heard) = pairs[i];
            aligned[i] = new(said, heard.Words, Aligner.Align(said.Words, heard.Words, job));
        });
        return aligned;
    }

    public static IEnumerable<IEnumerable<AlignedUtterance>> Group(IEnumerable<AlignedUtterance> aligned, ScoringUnit unit) =>
        unit == ScoringUnit.Set ? [aligned] : aligned.GroupBy(part => unit == ScoringUnit.Talk ? part.Reference.Talk : part.Reference.Id);

    /// <summary>Takes transcripts that cover different parts of the reference, such as a file for each talk, as one hypothesis.</summary>
    public static IReadOnlyList<Transcript> Systems(Transcript reference, IReadOnlyList<Transcript> given)
    {
        var talks = new HashSet<string>(reference.Talks);
        var ids = new HashSet<string>();
        bool areParts = given.All(part => part.Utterances.All(utterance => ids.Add(utterance.Id))
            && part.Utterances.Any(utterance => talks.Contains(utterance.Talk) || talks.Contains(utterance.Recording)));
        return areParts && given.Count > 1 ? [Transcript.Concatenate(given)] : given;
    }

    private static void WarnOfNotation(Transcript reference, Transcript hypothesis, Job job)
    {
        if (Math.Abs(Punctuated(reference) - Punctuated(hypothesis)) > 0.03)
        {
            job.Warn($"One of {reference.Name} and {hypothesis.Name} has much more punctuation, which counts as errors. -Normalize drops it.");
        }

        if (reference.Utterances.Any(utterance => utterance.Words.Contains("{") && utterance.Words.Contains("/")))
        {
            job.Warn($"{reference.Name} has sclite's alternatives, as in {{ a / b }}. They are scored as plain words; keep one of each.");
        }

        static double Punctuated(Transcript side) =>
            side.Utterances.Sum(utterance => utterance.Words.Count(word => word[^1] is '.' or ',' or '?' or '!')) / Math.Max(1.0, side.WordCount);
    }
}
