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

/// <summary>Fiscus's ROVER: aligns hypotheses into a row of slots, one hypothesis after another, and takes the best word of each slot.</summary>
internal static class Rover
{
    public static Transcript Merge(IReadOnlyList<Transcript> systems, RoverOptions options, Job job)
    {
        if (systems.Count < 2) throw new LmAdaptException("TooFewTranscripts", "Voting needs two transcripts or more. To join files into one, use Import-Transcript.");
        if (systems.Count == 2 && options.Alpha == 1) job.Warn("Two transcripts always tie, so the first wins unless both have confidences. Give a third, or lower -Alpha.");
        Transcript[] prepared = [.. systems.Select(options.Scoring.Prepare)];
        var utterances = prepared[0].Utterances.ToList();
        var heard = new List<Dictionary<string, Utterance>> { utterances.ToDictionary(utterance => utterance.Id) };
        foreach (Transcript system in prepared.Skip(1))
        {
            List<UtterancePair> pairs = new TranscriptPairing(prepared[0], system, options.Scoring, job.Quiet()).Pair();
            utterances.AddRange(pairs.Select(pair => pair.Reference).Where(extra => !heard.Exists(earlier => earlier.ContainsKey(extra.Id))));
            heard.Add(pairs.ToDictionary(pair => pair.Reference.Id, pair => pair.Hypothesis));
            if (pairs.Count(pair => pair.Reference.Words.Count == 0 != (pair.Hypothesis.Words.Count == 0)) is > 0 and int lacking)
            {
                job.Warn(FormattableString.Invariant($"Only one of {prepared[0].Name} and {system.Name} has words for {lacking} utterances. The other votes for silence there."));
            }
        }

        var merged = new Utterance[utterances.Count];
        job.For(merged.Length, i =>
        {
            job.Progress("Voting", (double)i / merged.Length);
            List<Vote[]> slots = Slots([.. heard.Select(system => system.GetValueOrDefault(utterances[i].Id))], job);
            merged[i] = utterances[i].WithWords([.. slots.Select(slot => Winner(slot, options)).Where(vote => vote.Word is not null).Select(vote => (vote.Word!, vote.Detail))]);
        });
        return new($"vote of {string.Join(", ", systems.Select(system => system.Name))}", merged);
    }

    // An early hypothesis is placed before the later ones can settle its ties, so each is then taken out and placed again.
    private static List<Vote[]> Slots(Utterance?[] systems, Job job)
    {
        List<Vote[]> slots = [];
        for (int turn = 0; turn < (systems.Length > 2 ? (2 * systems.Length) - 1 : 2); turn++)
        {
            int system = turn % systems.Length;
            foreach (Vote[] slot in slots) slot[system] = default;
            slots.RemoveAll(slot => slot.All(vote => vote.Word is null));
            slots = Place([.. systems[system]?.DetailedWords().Select(word => new Vote(word.Word, word.Detail)) ?? []], system, systems.Length, slots, job);
        }

        return slots;
    }

    private static List<Vote[]> Place(Vote[] votes, int system, int systems, List<Vote[]> slots, Job job)
    {
        var ids = new Dictionary<string, int>();
        List<int> words = [], choices = [0];
        foreach (Vote[] slot in slots)
        {
            words.AddRange(slot.Where(vote => vote.Word is not null).Select(Id).Distinct());
            choices.Add(words.Count);
        }

        var placed = new List<Vote[]>();
        int i = 0, j = 0;
        foreach (Edit edit in Aligner.Align([.. words], [.. votes.Select(Id)], [.. choices], job))
        {
            placed.Add(edit == Edit.Insertion ? new Vote[systems] : slots[i++]);
            if (edit != Edit.Deletion) placed[^1][system] = votes[j++];
        }

        return placed;

        int Id(Vote vote) => ids.TryAdd(vote.Word!, ids.Count) ? ids.Count - 1 : ids[vote.Word!];
    }

    // score = α·votes/systems + (1 - α)·mean confidence. Ties go to the more confident word, then to the earlier system.
    private static Vote Winner(Vote[] slot, RoverOptions options)
    {
        bool haveConfidences = slot.All(vote => vote.Word is null || vote.Detail.Confidence.HasValue);
        var best = slot.GroupBy(vote => vote.Word)
            .Select(same => new
            {
                Vote = same.First(),
                Share = (double)same.Count() / slot.Length,
                Confidence = !haveConfidences ? 0 : same.Average(vote => vote.Detail.Confidence) ?? options.NullConfidence,
            })
            .Select(word => new { word.Vote, word.Share, word.Confidence, Score = (options.Alpha * word.Share) + ((1 - options.Alpha) * word.Confidence) })
            .OrderByDescending(word => word.Score).ThenByDescending(word => word.Share).ThenByDescending(word => word.Confidence)
            .First();
        return best.Vote with { Detail = best.Vote.Detail with { Confidence = haveConfidences ? best.Score : best.Share } };
    }

    private readonly record struct Vote(string? Word, WordDetail Detail);
}
