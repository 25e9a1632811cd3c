using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>How <see cref="Rover"/> counts votes.</summary>
internal sealed record RoverOptions
{
    public static RoverOptions Default { get; } = new();

    public ScoringOptions Scoring { get; init; } = ScoringOptions.Default;

    /// <summary>The weight of a word's share of the votes; the rest goes to its confidence.</summary>
    public double Alpha { get; init; } = 1;

    /// <summary>The confidence of a vote for no word.</summary>
    public double NullConfidence { get; init; } = 0.7;
}

/// <summary>
/// Fiscus's ROVER: aligns hypotheses into a row of slots, one hypothesis after another, and takes the best word of each slot.
/// </summary>
internal static class Rover
{
    public static Transcript Merge(IReadOnlyList<Transcript> systems, RoverOptions options, Job job)
    {
        if (systems.Count < 2)
        {
            throw new LmAdaptException(
                "TooFewTranscripts", "Voting needs two transcripts or more. To join files into one, use Import-Transcript.");
        }

        if (systems.Count == 2 && options.Alpha == 1)
        {
            job.Warn("Two transcripts always tie, so the first wins unless both have confidences. Give a third, or lower -Alpha.");
        }

        Transcript[] prepared = Prepare(systems, options.Scoring, job);
        (List<Utterance> utterances, List<Dictionary<string, Utterance>> heard) = Gather(prepared, options.Scoring, job);
        var merged = new Utterance[utterances.Count];
        job.For(merged.Length, i =>
        {
            job.Progress("Voting", (double)i / merged.Length);
            List<Vote[]> slots = Slots([.. heard.Select(system => system.GetValueOrDefault(utterances[i].Id))], job);
            IEnumerable<Vote> winners = slots.Select(slot => Winner(slot, options)).Where(vote => vote.Word is not null);
            merged[i] = utterances[i].WithWords([.. winners.Select(vote => (vote.Word!, vote.Detail))]);
        });
        return new($"vote of {string.Join(", ", systems.Select(system => system.Name))}", merged);
    }

    private static Transcript[] Prepare(IReadOnlyList<Transcript> systems, ScoringOptions scoring, Job job)
    {
        Transcript[] matched = [.. systems];
        for (int i = 1; i < matched.Length; i++) (matched[0], matched[i]) = TranscriptPairing.MatchIds(matched[0], matched[i], scoring, job);
        return [.. matched.Select(scoring.Prepare)];
    }

    /// <summary>The first system's utterances and those that only others have; and what each system heard in them, by id.</summary>
    private static (List<Utterance>, List<Dictionary<string, Utterance>>) Gather(Transcript[] systems, ScoringOptions scoring, Job job)
    {
        Transcript first = systems[0];
        List<Utterance> utterances = [.. first.Utterances];
        List<Dictionary<string, Utterance>> heard = [utterances.ToDictionary(utterance => utterance.Id)];
        foreach (Transcript system in systems.Skip(1))
        {
            List<UtterancePair> pairs = new TranscriptPairing(first, system, scoring, job.Quiet()).Pair();
            utterances.AddRange(pairs.Select(pair => pair.Reference).Where(extra => !heard.Exists(earlier => earlier.ContainsKey(extra.Id))));
            heard.Add(pairs.ToDictionary(pair => pair.Reference.Id, pair => pair.Hypothesis));
            int lacking = pairs.Count(pair => (pair.Reference.Words.Count == 0) != (pair.Hypothesis.Words.Count == 0));
            if (lacking == 0) continue;
            job.Warn(FormattableString.Invariant(
                $"Only one of {first.Name} and {system.Name} has words for {lacking} utterances. The other votes for silence there."));
        }

        return (utterances, heard);
    }

    // An early hypothesis is placed before the later ones can settle its ties, so each is then taken out and placed again.
    private static List<Vote[]> Slots(Utterance?[] systems, Job job)
    {
        var ids = new Dictionary<string, int>();
        Vote[][] votes = [.. systems.Select(system => system?.DetailedWords().Select(VoteFor).ToArray() ?? [])];
        List<Vote[]> slots = [];
        int turns = systems.Length > 2 ? (2 * systems.Length) - 1 : 2;
        for (int turn = 0; turn < turns; turn++)
        {
            int system = turn % systems.Length;
            foreach (Vote[] slot in slots) slot[system] = default;
            slots.RemoveAll(slot => Array.TrueForAll(slot, vote => vote.Word is null));
            slots = Place(votes[system], system, systems.Length, slots, job);
        }

        return slots;

        Vote VoteFor((string Word, WordDetail Detail) heard)
        {
            ids.TryAdd(heard.Word, ids.Count);
            return new(heard.Word, ids[heard.Word], heard.Detail);
        }
    }

    private static List<Vote[]> Place(Vote[] votes, int system, int systems, List<Vote[]> slots, Job job)
    {
        List<int> words = [];
        List<int> choices = [0];
        foreach (Vote[] slot in slots)
        {
            foreach (Vote vote in slot)
            {
                if (vote.Word is not null && words.IndexOf(vote.Id, choices[^1]) < 0) words.Add(vote.Id);
            }

            choices.Add(words.Count);
        }

        var placed = new List<Vote[]>();
        foreach (AlignmentStep step in AlignmentStep.Of(Aligner.Align([.. words], [.. votes.Select(vote => vote.Id)], [.. choices], job)))
        {
            placed.Add(step.Said == AlignmentStep.None ? new Vote[systems] : slots[step.Said]);
            if (step.Heard != AlignmentStep.None) placed[^1][system] = votes[step.Heard];
        }

        return placed;
    }

    // score = α·votes/systems + (1 - α)·mean confidence. Ties go to the more voted, the more confident, then the earlier system's word.
    private static Vote Winner(Vote[] slot, RoverOptions options)
    {
        bool haveConfidences = slot.All(vote => vote.Word is null || vote.Detail.Confidence.HasValue);
        Vote winner = default;
        (double Score, double Share, double Confidence) best = (-1, 0, 0);
        foreach (IGrouping<string?, Vote> same in slot.GroupBy(vote => vote.Word))
        {
            double share = (double)same.Count() / slot.Length;
            double confidence = haveConfidences ? same.Average(vote => vote.Detail.Confidence) ?? options.NullConfidence : 0;
            double score = (options.Alpha * share) + ((1 - options.Alpha) * confidence);
            if ((score, share, confidence).CompareTo(best) <= 0) continue;
            best = (score, share, confidence);
            winner = same.First();
        }

        return winner with { Detail = winner.Detail with { Confidence = haveConfidences ? best.Score : best.Share } };
    }

    private readonly record struct Vote(string? Word, int Id, WordDetail Detail);
}
