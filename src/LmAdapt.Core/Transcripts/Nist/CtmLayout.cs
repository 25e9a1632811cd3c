using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>
/// NIST's CTM: <c>recording channel start duration word [confidence]</c>. Each channel of a recording is one utterance.
/// </summary>
internal sealed class CtmLayout : TranscriptLayout, ITranscriptWriter
{
    private const int StartField = 2, DurationField = 3, WordField = 4, ConfidenceField = 5;

    /// <summary>The lines that begin, part and end alternatives, with the marks that stand for them in running text.</summary>
    private static readonly (string Tag, string Mark)[] Tags =
        [("<ALT_BEGIN>", ScliteNotation.Open), ("<ALT>", ScliteNotation.Bar), ("<ALT_END>", ScliteNotation.Close)];

    private static readonly Regex Shape =
        new($@"^\S+\s+\S+\s+(?:{NistLines.TimePattern}\s+{NistLines.TimePattern}|\*\s+\*)\s+\S+(?:\s+\S+){{0,3}}$");

    public override IReadOnlyList<string> Extensions => [".ctm"];

    public bool NeedsTimes => true;

    public bool HoldsOneRecording => false;

    public override Evidence Recognize(FileHead head)
    {
        // An STM line with a numbered speaker and a short text has this shape too, but its fifth field is always a time.
        bool haveWords = NistLines.Content(head).Select(Utterance.Split).Any(IsWordLine);
        return haveWords ? NistLines.Recognize(head, Shape, StartField) : Evidence.None;

        static bool IsWordLine(string[] fields) => fields.Length > WordField && !Regex.IsMatch(fields[WordField], NistLines.StartPattern);
    }

    public override IEnumerable<Utterance> Read(TranscriptSource source)
    {
        IEnumerable<Entry> entries = NistLines.Content(source.Lines).Select(line => ReadEntry(line, source));
        foreach (IGrouping<string, Entry> recording in entries.GroupBy(entry => entry.Recording))
        {
            IGrouping<string, Entry>[] channels = [.. recording.GroupBy(entry => entry.Channel)];
            foreach (IGrouping<string, Entry> channel in channels)
            {
                RequirePairedTags(channel, source);
                Utterance bare = channels.Length == 1
                    ? new(recording.Key, [])
                    : new($"{recording.Key}-{channel.Key}", []) { Talk = recording.Key, Recording = recording.Key };
                bare = bare with { Channel = channel.Key, Line = channel.First().Line, IsNist = true };
                IEnumerable<(string Word, WordDetail Detail)> words = channel.Select(entry => (entry.Word, entry.Detail));
                if (!IsInSpokenOrder(words)) words = InOrderOfTime(words);
                yield return bare.WithWords([.. words.Select(word => (ScliteNotation.Spelling(word.Word), word.Detail))]);
            }
        }
    }

    public IEnumerable<string> Write(IReadOnlyList<Utterance> utterances) =>
        from channel in NistLines.ByChannel(utterances)
        from word in InOrderOfTime(channel.SelectMany(utterance => WordTimes.Filled(ScliteNotation.MarkAlternatives(utterance))))
        select $"{channel.Key} {Fields(word.Word, word.Detail)}";

    private static string Fields(string word, WordDetail detail) => Array.Find(Tags, tag => tag.Mark == word).Tag is { } tag
        ? $"* * {tag}"
        : FormattableString.Invariant($"{detail.Start:0.00#} {detail.End - detail.Start:0.00#} {word} {detail.Confidence:0.000}").TrimEnd();

    // Where a few words start just before the one above them, the times are rough and the order is right. sclite keeps it too.
    private static bool IsInSpokenOrder(IEnumerable<(string Word, WordDetail Detail)> words)
    {
        const double LongestSlip = 1, MostSlips = 0.02;
        double[] starts = [.. TimedPlaces(words).Select(place => place.Start)];
        double[] slips = [.. starts.Zip(starts.Skip(1), (start, next) => start - next).Where(slip => slip > 0)];
        return slips.Length <= MostSlips * starts.Length && slips.All(slip => slip < LongestSlip);
    }

    private static IEnumerable<(string Word, WordDetail Detail)> InOrderOfTime(IEnumerable<(string Word, WordDetail Detail)> words) =>
        TimedPlaces(words).OrderBy(place => place.Start).SelectMany(place => place.Words);

    // A set of alternatives moves as one, by its first word.
    private static List<(double Start, List<(string Word, WordDetail Detail)> Words)> TimedPlaces(
        IEnumerable<(string Word, WordDetail Detail)> words)
    {
        var places = new List<(double Start, List<(string Word, WordDetail Detail)> Words)>();
        double start = 0;
        foreach (List<(string Word, WordDetail Detail)> place in ScliteNotation.Places(words))
        {
            start = place.Where(word => !ScliteNotation.IsStructure(word.Word)).Min(word => word.Detail.Start) ?? start;
            places.Add((start, place));
        }

        return places;
    }

    private static Entry ReadEntry(TextLine line, TranscriptSource source)
    {
        string[] fields = Utterance.Split(line.Text);
        if (fields.Length <= WordField) throw Malformed();
        string word = fields[WordField];
        string? mark = Array.Find(Tags, tag => tag.Tag.Equals(word, StringComparison.OrdinalIgnoreCase)).Mark;
        bool isUntimed = mark is not null || (word == "@" && fields[StartField] == "*");
        if (isUntimed) return new(fields[0], fields[1], mark ?? word, default, line.Number);
        double start = Times.Number(fields[StartField]) ?? throw Malformed();
        double duration = Times.Number(fields[DurationField]) ?? throw Malformed();
        double? confidence = fields.Length > ConfidenceField ? Times.Confidence(Times.Number(fields[ConfidenceField])) : null;
        return new(fields[0], fields[1], word, new(start, Math.Round(start + duration, 6), confidence), line.Number);

        LmAdaptException Malformed() =>
            source.Invalid("A CTM line is 'recording channel start duration word [confidence]', with times in seconds.", line.Number);
    }

    private static void RequirePairedTags(IEnumerable<Entry> channel, TranscriptSource source)
    {
        var opened = new Stack<long>();
        foreach (Entry entry in channel.Where(entry => ScliteNotation.IsStructure(entry.Word)))
        {
            if (entry.Word == ScliteNotation.Open) opened.Push(entry.Line);
            else if (opened.Count == 0) throw source.Invalid("No <ALT_BEGIN> comes before this line.", entry.Line);
            else if (entry.Word == ScliteNotation.Close) opened.Pop();
        }

        if (opened.Count > 0) throw source.Invalid("No <ALT_END> follows this line.", opened.Peek());
    }

    private readonly record struct Entry(string Recording, string Channel, string Word, WordDetail Detail, long Line);
}
