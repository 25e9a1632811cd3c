using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>An utterance of the reference and the words that the hypothesis has for it. Either may be empty.</summary>
internal readonly record struct UtterancePair(Utterance Reference, Utterance Hypothesis);

/// <summary>
/// Finds what a hypothesis has for each utterance of a reference: by id, by time, line for line, or by aligning the whole talk.
/// </summary>
internal sealed class TranscriptPairing(Transcript reference, Transcript hypothesis, ScoringOptions options, Job job)
{
    /// <summary>
    /// Lines are not each other's partners if aligning the whole talk saves more errors than this, and than a share of the
    /// words.
    /// </summary>
    private const int FewErrors = 10;

    private const double FewErrorsShare = 0.02;

    /// <summary>The two transcripts with the same ids for the same utterances. This comes before their words are prepared.</summary>
    public static (Transcript Reference, Transcript Hypothesis) MatchIds(
        Transcript reference, Transcript hypothesis, ScoringOptions options, Job job)
    {
        (reference, hypothesis) = options.Align == AlignmentUnit.Talk
            ? HiddenIds.RevealSure(reference, hypothesis, job)
            : HiddenIds.Reveal(reference, hypothesis, job);
        return (reference, IdSpelling.Adopt(hypothesis, reference));
    }

    /// <summary>The pairs in the reference's order, then what only the hypothesis has. Both transcripts are already prepared.</summary>
    public List<UtterancePair> Pair()
    {
        bool haveIds = !reference.Utterances.Concat(hypothesis.Utterances).Any(utterance => utterance.IsNumbered);
        bool shareIds = reference.Utterances.Any(utterance => hypothesis.Find(utterance.Id) is not null);
        bool isById = (haveIds && shareIds && options.Align != AlignmentUnit.Talk) || hypothesis.Utterances.Count == 0;
        List<UtterancePair> pairs = isById ? ById(reference.Utterances, hypothesis.Utterances) : ByTalk(haveIds);
        pairs.RemoveAll(pair => pair.Reference.IsExcluded);
        return pairs;
    }

    private static Utterance Silent(Utterance like) => like with { Words = [], Details = null };

    // A recording's name may end in a number, which then was wrongly taken for an utterance's.
    private static ILookup<string, Utterance> Talks(Transcript side, Transcript other)
    {
        var known = new HashSet<string>(other.Talks);
        return side.Utterances.ToLookup(part => !known.Contains(part.Talk) && known.Contains(part.Recording) ? part.Recording : part.Talk);
    }

    private List<UtterancePair> ById(IReadOnlyList<Utterance> said, IReadOnlyList<Utterance> heard) =>
        Join(said.ToLookup(part => part.Id), heard.ToLookup(part => part.Id), "utterance", (left, right) => [new(left[0], right[0])]);

    private List<UtterancePair> ByTalk(bool haveIds)
    {
        ILookup<string, Utterance> said = Talks(reference, hypothesis);
        ILookup<string, Utterance> heard = Talks(hypothesis, reference);
        bool mustShareIds = haveIds && options.Align == AlignmentUnit.Utterance;
        if (said.Any(talk => heard.Contains(talk.Key)) && !mustShareIds) return Join(said, heard, "talk", WithinTalk);
        // A file without ids is named after its role as often as after its talk.
        if (IsOneFile(reference) || IsOneFile(hypothesis)) return [.. WithinTalk([.. reference.Utterances], [.. hypothesis.Utterances])];
        throw new LmAdaptException(
            "NoCommonUtterance",
            $"{reference.Name} and {hypothesis.Name} share no utterance or talk: they begin with '{reference.Utterances[0].Id}' and "
            + $"'{hypothesis.Utterances[0].Id}'. Give both sides the same ids, or the same file names.");

        static bool IsOneFile(Transcript side) => side.Talks.Count == 1 && side.Utterances[0].IsNumbered;
    }

    private List<UtterancePair> Join(
        ILookup<string, Utterance> said,
        ILookup<string, Utterance> heard,
        string unit,
        Func<Utterance[], Utterance[], IEnumerable<UtterancePair>> pair)
    {
        Report(said, heard, $"{hypothesis.Name} lacks", unit, reference.Name, "deleted");
        Report(heard, said, $"{reference.Name} lacks", unit, hypothesis.Name, "inserted");
        var pairs = new List<UtterancePair>();
        foreach (IGrouping<string, Utterance> part in said)
        {
            if (heard.Contains(part.Key)) pairs.AddRange(pair([.. part], [.. heard[part.Key]]));
            else if (!options.SkipMissing) pairs.AddRange(part.Select(utterance => new UtterancePair(utterance, Silent(utterance))));
        }

        IEnumerable<Utterance> extras = heard.Where(part => !said.Contains(part.Key)).SelectMany(part => part);
        if (!options.SkipMissing) pairs.AddRange(extras.Select(extra => new UtterancePair(Silent(extra), extra)));
        return pairs;
    }

    private void Report(
        ILookup<string, Utterance> side, ILookup<string, Utterance> other, string who, string unit, string owner, string counted)
    {
        const int MostNamed = 5;
        string[] missing = [.. side.Select(part => part.Key).Where(key => !other.Contains(key))];
        if (missing.Length == 0) return;
        string names = string.Join(", ", missing.Take(MostNamed)) + (missing.Length > MostNamed ? ", ..." : "");
        string units = missing.Length == 1 ? unit : unit + "s";
        string fate = options.SkipMissing ? "They were left out." : $"Their words count as {counted}; -SkipMissing leaves them out.";
        job.Warn(FormattableString.Invariant($"{who} {missing.Length} {units} of {owner}: {names}. {fate}"));
    }

    private IEnumerable<UtterancePair> WithinTalk(Utterance[] said, Utterance[] heard)
    {
        if (options.Align == AlignmentUnit.Talk) return ByAlignment(said, heard, out _);
        if (SegmentPairing.Suits(said, heard)) return new SegmentPairing(said, heard, options, job).Pair();

        // Files whose ids carry line numbers pair with plain text, even if they lack some lines.
        bool areNumberedAlike = said[0].IsNumbered != heard[0].IsNumbered && heard.All(part => reference.Find(part.Id) is not null);
        if (!areNumberedAlike && said.Length != heard.Length)
        {
            return options.Align == AlignmentUnit.Auto ? ByAlignment(said, heard, out _) : throw LinesDiffer(said, heard);
        }

        List<UtterancePair> lines = areNumberedAlike
            ? ById(said, heard)
            : [.. said.Zip(heard, (left, right) => new UtterancePair(left, right))];
        if (options.Align == AlignmentUnit.Utterance || said.Length == 1 || options.SkipMissing) return lines;
        // Equal numbers of lines may be chance. Then many words stand on another line than their match.
        long lineErrors = lines.Sum(pair => Align(pair.Reference.Words, pair.Hypothesis.Words).Count(step => step.Edit != Edit.Correct));
        if (lineErrors <= FewErrors) return lines;
        List<UtterancePair> whole = ByAlignment(said, heard, out ErrorCounts counts);
        return lineErrors - counts.Errors > Math.Max(FewErrors, FewErrorsShare * counts.Words) ? whole : lines;
    }

    private LmAdaptException LinesDiffer(Utterance[] said, Utterance[] heard)
    {
        FormattableString counts = $"{said.Length} utterances in {reference.Name} and {heard.Length} in {hypothesis.Name}";
        return new("LinesDiffer", $"The talk '{said[0].Talk}' has {FormattableString.Invariant(counts)}. Use -Align Talk.");
    }

    private AlignmentStep[] Align(IReadOnlyList<string> said, IReadOnlyList<string> heard) =>
        AlignmentStep.Align(said, heard, options.MatchFragments, job);

    // Cuts the hypothesis where the alignment of the whole talk crosses from one utterance of the reference to the next.
    private List<UtterancePair> ByAlignment(Utterance[] said, Utterance[] heard, out ErrorCounts counts)
    {
        counts = default;
        if (!said.All(utterance => utterance.IsExcluded)) said = [.. said.Where(utterance => !utterance.IsExcluded)];
        (string Word, WordDetail Detail)[] words = [.. heard.SelectMany(part => part.DetailedWords())];
        if (said.Length == 1) return [new(said[0], said[0].WithWords(words))];
        AlignmentStep[] steps = Align([.. said.SelectMany(utterance => utterance.Words)], [.. words.Select(word => word.Word)]);
        counts = ErrorCounts.Of(steps.Select(step => step.Edit));
        var pairs = new List<UtterancePair>();
        int next = 0;
        int end = 0;
        foreach (Utterance utterance in said)
        {
            end += utterance.Words.Count;
            var own = new List<(string Word, WordDetail Detail)>();
            for (; next < steps.Length && steps[next].Said < end; next++)
            {
                if (steps[next].Heard != AlignmentStep.None) own.Add(words[steps[next].Heard]);
            }

            pairs.Add(new(utterance, utterance.WithWords(own)));
        }

        return pairs;
    }
}
