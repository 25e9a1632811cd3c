using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>An utterance of the reference and the words that the hypothesis has for it. Either may be empty.</summary>
internal readonly record struct UtterancePair(Utterance Reference, Utterance Hypothesis);

/// <summary>Finds what a hypothesis has for each utterance of a reference: by id, by time, line for line, or by aligning the whole talk.</summary>
internal sealed class TranscriptPairing(Transcript reference, Transcript hypothesis, ScoringOptions options, Job job)
{
    /// <summary>The pairs in the reference's order, then what only the hypothesis has. Both transcripts are already prepared.</summary>
    public List<UtterancePair> Pair()
    {
        bool haveIds = !reference.Utterances.Concat(hypothesis.Utterances).Any(utterance => utterance.IsNumbered);
        bool shareIds = reference.Utterances.Any(utterance => hypothesis.Find(utterance.Id) is not null);
        List<UtterancePair> pairs = haveIds && shareIds && options.Align != AlignmentUnit.Talk ? ById(reference.Utterances, hypothesis.Utterances) : ByTalk(haveIds);
        pairs.RemoveAll(pair => pair.Reference.IsExcluded);
        return pairs;
    }

    private static Utterance Silent(Utterance like) => like with { Words = [], Details = null };

    private static Utterance Joined(Utterance like, IEnumerable<Utterance> parts) => like.WithWords([.. parts.SelectMany(part => part.DetailedWords())]);

    // A recording's name may end in a number, which then was wrongly taken for an utterance's.
    private static ILookup<string, Utterance> Talks(Transcript side, Transcript other)
    {
        var known = new HashSet<string>(other.Talks);
        return side.Utterances.ToLookup(utterance => !known.Contains(utterance.Talk) && known.Contains(utterance.Recording) ? utterance.Recording : utterance.Talk);
    }

    private List<UtterancePair> ById(IReadOnlyList<Utterance> said, IReadOnlyList<Utterance> heard) =>
        Join(said.ToLookup(utterance => utterance.Id), heard.ToLookup(utterance => utterance.Id), "utterance", (left, right) => [new(left[0], right[0])]);

    private List<UtterancePair> ByTalk(bool haveIds)
    {
        ILookup<string, Utterance> said = Talks(reference, hypothesis), heard = Talks(hypothesis, reference);
        if (said.Any(talk => heard.Contains(talk.Key)) && !(haveIds && options.Align == AlignmentUnit.Utterance)) return Join(said, heard, "talk", WithinTalk);
        // A file without ids is named after its role as often as after its talk.
        if (IsOneFile(reference) || IsOneFile(hypothesis)) return [.. WithinTalk([.. reference.Utterances], [.. hypothesis.Utterances])];
        throw new LmAdaptException(
            "NoCommonUtterance",
            $"{reference.Name} and {hypothesis.Name} share no utterance or talk: they begin with '{reference.Utterances[0].Id}' and '{hypothesis.Utterances[0].Id}'. "
            + "Give both sides the same ids, or the same file names.");

        static bool IsOneFile(Transcript side) => side.Talks.Count == 1 && side.Utterances[0].IsNumbered;
    }

    private List<UtterancePair> Join(
        ILookup<string, Utterance> said, ILookup<string, Utterance> heard, string unit, Func<Utterance[], Utterance[], IEnumerable<UtterancePair>> pair)
    {
        Report(said, heard, $"{hypothesis.Name} lacks", unit, reference.Name, "deleted");
        Report(heard, said, $"{reference.Name} lacks", unit, hypothesis.Name, "inserted");
        List<UtterancePair> pairs = [.. said.SelectMany(part => heard.Contains(part.Key) ? pair([.. part], [.. heard[part.Key]])
            : options.SkipMissing ? [] : part.Select(utterance => new UtterancePair(utterance, Silent(utterance))))];
        if (!options.SkipMissing) pairs.AddRange(heard.Where(part => !said.Contains(part.Key)).SelectMany(part => part).Select(extra => new UtterancePair(Silent(extra), extra)));
        return pairs;
    }

    private void Report(ILookup<string, Utterance> side, ILookup<string, Utterance> other, string who, string unit, string owner, string counted)
    {
        string[] missing = [.. side.Select(part => part.Key).Where(key => !other.Contains(key))];
        if (missing.Length == 0) return;
        string names = string.Join(", ", missing.Take(5)) + (missing.Length > 5 ? ", ..." : "");
        string fate = options.SkipMissing ? "They were left out." : $"Their words count as {counted}; -SkipMissing leaves them out.";
        job.Warn(FormattableString.Invariant($"{who} {missing.Length} {unit}{(missing.Length == 1 ? "" : "s")} of {owner}: {names}. {fate}"));
    }

    private IEnumerable<UtterancePair> WithinTalk(Utterance[] said, Utterance[] heard)
    {
        if (options.Align == AlignmentUnit.Talk) return ByAlignment(said, heard, out _);
        if (said.All(segment => segment is { IsNumbered: true, Channel: not null, End: not null }) && heard.All(part => part.Details?.All(word => word.End.HasValue) == true)
            && heard.All(part => part.Recording == heard[0].Recording))
        {
            return ByTime(said, heard);
        }

        // Files whose ids carry line numbers pair with plain text, even if they lack some lines.
        bool areNumberedAlike = said[0].IsNumbered != heard[0].IsNumbered && heard.All(part => reference.Find(part.Id) is not null);
        if (!areNumberedAlike && said.Length != heard.Length)
        {
            return options.Align == AlignmentUnit.Auto ? ByAlignment(said, heard, out _) : throw new LmAdaptException(
                "LinesDiffer",
                FormattableString.Invariant($"The talk '{said[0].Talk}' has {said.Length} utterances in {reference.Name} and {heard.Length} in {hypothesis.Name}. Use -Align Talk."));
        }

        List<UtterancePair> lines = areNumberedAlike ? ById(said, heard) : [.. said.Zip(heard, (left, right) => new UtterancePair(left, right))];
        if (options.Align == AlignmentUnit.Utterance || said.Length == 1) return lines;
        // Equal numbers of lines may be chance. Then many words stand on another line than their match.
        long lineErrors = lines.Sum(pair => ErrorCounts.Of(Aligner.Align(pair.Reference.Words, pair.Hypothesis.Words, job)).Errors);
        if (lineErrors <= 10) return lines;
        List<UtterancePair> whole = ByAlignment(said, heard, out ErrorCounts counts);
        return lineErrors - counts.Errors > Math.Max(10, 0.02 * counts.Words) && !options.SkipMissing ? whole : lines;
    }

    // As sclite does with STM and CTM: a word belongs to the first segment of its channel that ends after its middle.
    private static IEnumerable<UtterancePair> ByTime(Utterance[] said, Utterance[] heard)
    {
        var words = said.ToDictionary(segment => segment.Id, _ => new List<(string, WordDetail)>());
        foreach (Utterance part in heard)
        {
            bool hasChannel = said.Any(segment => segment.Channel == part.Channel);
            Utterance[] segments = [.. said.Where(segment => !hasChannel || segment.Channel == part.Channel).OrderBy(segment => segment.Start)];
            int at = 0;
            foreach ((string word, WordDetail detail) in part.DetailedWords())
            {
                while (at < segments.Length - 1 && (detail.Start + detail.End) / 2 >= segments[at].End) at++;
                words[segments[at].Id].Add((word, detail));
            }
        }

        return said.Select(segment => new UtterancePair(segment, segment.WithWords(words[segment.Id])));
    }

    // Cuts the hypothesis where the alignment of the whole talk crosses from one utterance of the reference to the next.
    private List<UtterancePair> ByAlignment(Utterance[] said, Utterance[] heard, out ErrorCounts counts)
    {
        counts = default;
        said = said.All(utterance => utterance.IsExcluded) ? said : [.. said.Where(utterance => !utterance.IsExcluded)];
        if (said.Length == 1) return [new(said[0], Joined(said[0], heard))];
        (string Word, WordDetail Detail)[] words = [.. heard.SelectMany(part => part.DetailedWords())];
        Edit[] edits = Aligner.Align([.. said.SelectMany(utterance => utterance.Words)], [.. words.Select(word => word.Word)], job);
        counts = ErrorCounts.Of(edits);
        var pairs = new List<UtterancePair>();
        int step = 0, end = 0;
        foreach (Utterance utterance in said)
        {
            int first = end;
            for (int left = utterance.Words.Count; step < edits.Length && (left > 0 || edits[step] == Edit.Insertion); step++)
            {
                if (edits[step] != Edit.Insertion) left--;
                if (edits[step] != Edit.Deletion) end++;
            }

            pairs.Add(new(utterance, utterance.WithWords(words.AsSpan(first, end - first).ToArray())));
        }

        return pairs;
    }
}
