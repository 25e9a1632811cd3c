using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>What one run of another recogniser gave for its clips.</summary>
/// <param name="Lines">Null if the program should have written a file and did not.</param>
/// <param name="LastWords">The end of what it wrote to its error stream.</param>
internal sealed record DecoderOutput(DecoderInput[] Inputs, int ExitCode, TextLine[]? Lines, string LastWords)
{
    private const string Name = "the recogniser's output";

    private IEnumerable<string[]> Fields =>
        (Lines ?? []).Select(line => Utterance.Split(line.Text)).Where(fields => fields.Length > 0);

    /// <summary>
    /// The format of all the runs' output. They are judged together, so that the number of threads, which decides how the clips are
    /// shared out, cannot change how a line is read.
    /// </summary>
    /// <param name="wereGivenIds">Whether the program was told the ids, and so is likely to print them.</param>
    public static TranscriptFormat? FormatByIds(IReadOnlyList<DecoderOutput> outputs, bool wereGivenIds, Job job)
    {
        DecoderOutput[] telling = [.. outputs.Where(output => output.Fields.Any() && output.Detect() is
            TranscriptFormat.Text or TranscriptFormat.Kaldi or TranscriptFormat.Trn)];
        if (telling.Length == 0) return null;
        if (telling.All(output => output.HasIds(BracketedId))) return TranscriptFormat.Trn;

        // A program that failed may have printed anything.
        DecoderOutput[] sound = [.. telling.Where(output => output.ExitCode == 0)];
        if (sound.Length == 0) sound = telling;
        if (!sound.All(output => output.HasIds(fields => fields[0]))) return null;
        if (wereGivenIds) return TranscriptFormat.Kaldi;

        // Clips of single words are often named after what is said in them.
        string[][] lines = [.. sound.SelectMany(output => output.Fields)];
        if (lines.All(fields => fields.Length == 1)) return null;
        if (lines.All(fields => fields[0].All(char.IsLetter)))
        {
            Guess.Aloud(
                job,
                null,
                $"The recogniser's lines begin with their files' names, such as '{lines[0][0]}', which were taken for ids.",
                "If they are spoken words, give -OutputFormat Text.");
        }

        return TranscriptFormat.Kaldi;
    }

    public TranscriptFormat Detect() => TranscriptDetector.Detect(Name, Lines ?? []);

    /// <summary>What was heard in each of the inputs; null where the program gave no result that can be trusted.</summary>
    public Utterance?[] Assign(TranscriptFormat format, bool isForOneClip, Job job)
    {
        var nothing = new Utterance?[Inputs.Length];
        if (Lines is null || (isForOneClip && ExitCode != 0)) return nothing;
        Utterance[] parts = [.. TranscriptReader.Parse(format, Lines, Name, job)];
        if (isForOneClip) return [Join(parts)];

        ILookup<string, Utterance> byName = parts.Where(part => !part.IsNumbered || part.Recording != TranscriptDetector.TalkOf(Name))
            .ToLookup(part => part.Recording);
        Utterance?[] named = [.. Inputs.Select(Find)];
        if (ExitCode != 0)
        {
            // The results before a crash are good. If none is missing, there is no telling which one is the complaint.
            return named.Any(heard => heard is null) ? named : nothing;
        }

        // Lines without ids can be trusted only if there is one for each clip.
        bool isLineForLine = named.All(heard => heard is null) && parts.Length == Inputs.Length && parts.All(part => part.IsNumbered);
        return isLineForLine ? [.. parts.Select(part => Join([part]))] : named;

        Utterance? Find(DecoderInput input) => input.Names.FirstOrDefault(byName.Contains) is { } name ? Join([.. byName[name]]) : null;
    }

    public LmAdaptException Failure(string program, Clip clip)
    {
        // Some programs complain on their standard output.
        string said = LastWords.Length > 0 || ExitCode == 0 ? LastWords : string.Join(" ", Fields.LastOrDefault() ?? []);
        string message = $"{Path.GetFileName(program)} gave no result for this audio. Check -ArgumentList and -OutputFormat; "
            + FormattableString.Invariant($"exit code {ExitCode}. {said}");
        return new("DecoderFailed", message.TrimEnd(), clip.File.Path);
    }

    // Sphinx puts a score after the id.
    private static string? BracketedId(string[] fields) =>
        fields[^1].EndsWith(")", StringComparison.Ordinal) ? fields.LastOrDefault(field => field[0] == '(')?.Trim('(', ')') : null;

    private static Utterance Join(Utterance[] parts)
    {
        var whole = new Utterance(Name, []) { Start = parts.Min(part => part.Start), End = parts.Max(part => part.End) };
        return whole.WithWords([.. parts.SelectMany(part => part.DetailedWords())]);
    }

    /// <summary>
    /// Whether the lines name all the inputs, or half of the lines name one. The rest may be the program's own messages.
    /// </summary>
    private bool HasIds(Func<string[], string?> idOf)
    {
        HashSet<string?> names = [.. Inputs.SelectMany(input => input.Names)];
        int withId = Fields.Count(fields => names.Contains(idOf(fields)));
        return withId >= Math.Min(Inputs.Length, Fields.Count() / 2.0);
    }
}
