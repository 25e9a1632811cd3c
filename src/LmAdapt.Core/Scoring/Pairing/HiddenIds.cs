using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Finds the ids in files that were read as plain lines. One file alone cannot tell an id of any shape from a word; two can, when a field
/// is different on every line and both have the same ones.
/// </summary>
internal static class HiddenIds
{
    /// <summary>Prose does not start so many lines each with another word.</summary>
    private const int ManyLines = 20;

    private const double Half = 0.5, Most = 0.8;

    public static (Transcript Reference, Transcript Hypothesis) Reveal(Transcript reference, Transcript hypothesis, Job job)
    {
        if (!IsPlain(reference) && !IsPlain(hypothesis)) return (reference, hypothesis);
        if (WithIds(reference) is not { } said || WithIds(hypothesis) is not { } heard) return (reference, hypothesis);
        string[] saidKeys = [.. said.Select(utterance => IdSpelling.Key(utterance.Id))];
        string[] heardKeys = [.. heard.Select(utterance => IdSpelling.Key(utterance.Id))];
        int shared = saidKeys.Intersect(heardKeys).Count();
        if (shared == 0 || shared < Half * Math.Min(said.Length, heard.Length)) return (reference, hypothesis);

        bool isVouchedFor = !IsPlain(reference) || !IsPlain(hypothesis) || IsKaldis(said[0]) || IsKaldis(heard[0]);
        bool isSure = isVouchedFor || said.Concat(heard).All(utterance => IsCode(utterance.Id));
        if (!isSure && !AreLikelyIds(said, saidKeys, heardKeys)) return (reference, hypothesis);
        string reading = $"{reference.Name} and {hypothesis.Name} were paired by ids such as '{said[0].Id}', which are not scored.";
        if (isSure) Guess.Safe(job, null, reading);
        else Guess.Aloud(job, null, reading, "If those are words, give -Align Talk.");
        return (new(reference.Name, said, reference.Terms), new(hypothesis.Name, heard, hypothesis.Terms));
    }

    /// <summary>Only the ids that no word can be mistaken for, where the lines are not to be paired by a guess.</summary>
    public static (Transcript Reference, Transcript Hypothesis) RevealSure(Transcript reference, Transcript hypothesis, Job job)
    {
        bool areSure = (WithIds(reference) ?? []).Concat(WithIds(hypothesis) ?? []).All(utterance => IsCode(utterance.Id));
        return areSure ? Reveal(reference, hypothesis, job) : (reference, hypothesis);
    }

    private static bool IsPlain(Transcript side) => side.Utterances.All(utterance => utterance.IsNumbered && utterance.Start is null);

    private static bool IsKaldis(Utterance line) => line.Path is { } path && TranscriptDetector.FromName(path) == TranscriptFormat.Kaldi;

    // "covid-19" and "mp3" have the shape of ids, but not so many digits.
    private static bool IsCode(string id) =>
        UtteranceIds.IsAudioFile(id) || (UtteranceIds.LooksLikeId(id) && (id.Count(char.IsDigit) > 2 || id.Contains('_')));

    private static bool AreLikelyIds(Utterance[] said, string[] saidKeys, string[] heardKeys)
    {
        if (saidKeys.Length < 2 || said.All(utterance => utterance.Words.Count == 0)) return false;
        string[] shared = [.. saidKeys.Intersect(heardKeys)];
        double share = (double)shared.Length / Math.Max(saidKeys.Length, heardKeys.Length);
        if (saidKeys.Concat(heardKeys).All(key => key.Any(char.IsDigit) || key.IndexOfAny(['_', '/', '\\']) >= 0)) return share > Half;
        bool areReordered = !shared.SequenceEqual(heardKeys.Intersect(saidKeys));
        return share >= Most && (areReordered || shared.Length >= ManyLines);
    }

    /// <summary>The utterances under the ids that they have or may have; null if they cannot have any.</summary>
    private static Utterance[]? WithIds(Transcript side)
    {
        if (!IsPlain(side)) return side.Utterances.Count > 0 && !side.Utterances.Any(part => part.IsNumbered) ? [.. side.Utterances] : null;
        Utterance[] lines = [.. side.Utterances.Where(line => line.Words.Count > 0)];
        bool isTrn = lines.All(line => line.Words[^1] is ['(', _, .., ')']);
        Utterance[] named = [.. lines.Select(line => isTrn ? NamedByLastField(line) : NamedByFirstField(line))];
        int distinct = named.Select(line => line.Id).Distinct().Count();
        // Ids that occur twice are an error, which the transcript will report.
        bool areIds = distinct == named.Length || (distinct > 1 && 2 * distinct > named.Length && named.All(line => IsCode(line.Id)));
        return named.Length > 0 && areIds ? named : null;
    }

    private static Utterance NamedByFirstField(Utterance line) =>
        line.Named(line.Words[0]) with { Words = [.. line.Words.Skip(1)], Details = null };

    private static Utterance NamedByLastField(Utterance line) =>
        line.Named(line.Words[^1].Trim('(', ')')) with { Words = [.. line.Words.Take(line.Words.Count - 1)], Details = null, IsNist = true };
}
