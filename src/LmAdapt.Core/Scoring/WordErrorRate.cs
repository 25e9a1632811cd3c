using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Scores a hypothesis against its reference.</summary>
internal static class WordErrorRate
{
    private const int UtterancesPerReport = 1024;

    /// <summary>The pooled counts of the whole set.</summary>
    public static WordErrorResult Measure(Transcript reference, Transcript hypothesis, ScoringOptions options, Job job) =>
        Measure(reference, hypothesis, ScoringUnit.Set, options, job)[0];

    public static IReadOnlyList<WordErrorResult> Measure(
        Transcript reference, Transcript hypothesis, ScoringUnit unit, ScoringOptions options, Job job)
    {
        TermCounter? terms = options.Terms is null ? null : new(options.Terms, options);
        WordErrorResult[] results = [.. Group(Align(reference, hypothesis, options, job), unit).Select(parts => Result([.. parts]))];
        if (terms is not null && results.Cast<TermErrorResult>().All(result => result.TermWords == 0))
        {
            job.Warn($"No term of {options.Terms} occurs in {reference.Name}, so there is no recall to measure. Check their spelling.");
        }

        return results;

        WordErrorResult Result(AlignedUtterance[] parts)
        {
            if (terms is not null) return new TermErrorResult(hypothesis.Name, unit, parts, terms.Count(parts));
            if (options.Unit != ErrorUnit.Word) return new CharacterErrorResult(hypothesis.Name, unit, parts);
            return new(hypothesis.Name, unit, parts);
        }
    }

    public static AlignedUtterance[] Align(Transcript reference, Transcript hypothesis, ScoringOptions options, Job job)
    {
        job.Progress("Aligning");
        (reference, hypothesis) = TranscriptPairing.MatchIds(reference.AsReference(), hypothesis, options, job);
        if (hypothesis.Terms is { } restored) hypothesis = restored.SpellLike(hypothesis, reference);
        if (options.Terms is { } given) hypothesis = given.SpellLike(hypothesis, reference);
        ScoringWarnings.Give(reference, hypothesis, options, job);
        reference = reference.Select(utterance => options.Mark(utterance, isReference: true));
        hypothesis = hypothesis.Select(utterance => options.Mark(utterance, isReference: false));
        if (reference.WordCount == 0)
        {
            throw new LmAdaptException(
                "EmptyTranscript", $"The reference {reference.Name} has no word to score. Check the file and -Ignore.");
        }

        List<UtterancePair> pairs = new TranscriptPairing(reference, hypothesis, options, job).Pair();
        var aligned = new AlignedUtterance[pairs.Count];
        job.For(pairs.Count, i =>
        {
            if (i % UtterancesPerReport == 0) job.Progress("Aligning", (double)i / pairs.Count);
            (Utterance said, Utterance heard) = pairs[i];
            aligned[i] = new(said, heard.Words, AlignmentStep.Align(said.Words, heard.Words, options.MatchFragments, job));
        });
        return aligned;
    }

    public static IEnumerable<IEnumerable<AlignedUtterance>> Group(IEnumerable<AlignedUtterance> aligned, ScoringUnit unit) =>
        unit == ScoringUnit.Set ? [aligned] : aligned.GroupBy(part => unit == ScoringUnit.Talk ? part.Reference.Talk : part.Reference.Id);

    /// <summary>
    /// Takes transcripts that cover different parts of the reference, such as a file for each talk, as one hypothesis.
    /// </summary>
    public static IReadOnlyList<Transcript> Systems(Transcript reference, IReadOnlyList<Transcript> given)
    {
        if (given.Count < 2) return given;
        IEnumerable<string> names = reference.Talks.Concat(reference.Utterances.Select(utterance => utterance.Id));
        var known = new HashSet<string>(names.Select(IdSpelling.Key));
        var ids = new HashSet<string>();
        bool areParts = given.All(part => part.Utterances.All(IsNew) && part.Utterances.Any(IsKnown));
        return areParts && !ShareRecordings(given) ? [Transcript.Concatenate(given)] : given;

        bool IsNew(Utterance utterance) => ids.Add(IdSpelling.Key(utterance.Id));

        bool IsKnown(Utterance utterance) =>
            known.Contains(IdSpelling.Key(utterance.Talk)) || known.Contains(IdSpelling.Key(utterance.Recording));
    }

    /// <summary>The systems under names that tell their rows apart: "wav", "wav (2)".</summary>
    public static IReadOnlyList<Transcript> WithDistinctNames(IEnumerable<Transcript> systems)
    {
        var uses = new Dictionary<string, int>();
        var named = new List<Transcript>();
        foreach (Transcript system in systems)
        {
            int use = uses.GetValueOrDefault(system.Name) + 1;
            uses[system.Name] = use;
            named.Add(use == 1 ? system : system.Renamed(FormattableString.Invariant($"{system.Name} ({use})")));
        }

        return named;
    }

    // A CTM file and subtitles of one recording have different ids, and are two systems all the same.
    private static bool ShareRecordings(IReadOnlyList<Transcript> given) => given
        .SelectMany(part => part.Utterances.Select(utterance => (utterance.Recording, utterance.IsNumbered)).Distinct())
        .GroupBy(use => use.Recording)
        .Any(recording => recording.Distinct().Count() > 1);
}
