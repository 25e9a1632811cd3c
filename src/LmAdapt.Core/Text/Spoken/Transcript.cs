using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>
/// What was said or recognised: utterances with distinct ids, grouped into talks. As a corpus, each talk is a document.
/// </summary>
[Stored("transcript", 2)]
public class Transcript : ICorpusSource, IStorable
{
    private readonly Dictionary<string, Utterance> byId = [];

    internal Transcript(string name, IEnumerable<Utterance> utterances, TermList? terms = null)
    {
        Name = name;
        Terms = terms;
        // PowerShell cannot index the list type that a collection expression makes.
        Utterances = utterances.ToList().AsReadOnly();
        foreach (Utterance utterance in Utterances)
        {
            if (!byId.TryAdd(utterance.Id, utterance)) throw Duplicate(byId[utterance.Id], utterance);
        }

        Talks = Utterances.Select(utterance => utterance.Talk).Distinct().ToList().AsReadOnly();
        WordCount = Utterances.Sum(utterance => (long)utterance.Words.Count);
    }

    public string Name { get; }

    public IReadOnlyList<Utterance> Utterances { get; }

    public IReadOnlyList<string> Talks { get; }

    public long WordCount { get; }

    /// <summary>
    /// The terms that stand in the user's spelling and not in the recogniser's. Scoring does not count that against them.
    /// </summary>
    internal TermList? Terms { get; }

    /// <summary>The part of the transcript that belongs to one talk.</summary>
    public Transcript GetTalk(string talk) => Talks.Contains(talk)
        ? new(talk, Utterances.Where(utterance => utterance.Talk == talk), Terms)
        : throw new LmAdaptException("TalkNotFound", $"The transcript {Name} has no talk '{talk}'. Its Talks property lists them.");

    public Corpus ToCorpus() => new(Name, [.. Utterances.GroupBy(utterance => utterance.Talk).Select(AsText)]);

    public override string ToString() => Name;

    internal static Transcript Concatenate(IReadOnlyList<Transcript> parts)
    {
        if (parts.Count == 0) throw Empty(null);
        if (parts.Count == 1) return parts[0];
        TermList[] terms = [.. parts.Select(part => part.Terms).OfType<TermList>().Distinct()];
        string name = FormattableString.Invariant($"{parts[0].Name} and {parts.Count - 1} more");
        return new(name, parts.SelectMany(part => part.Utterances), terms.Length == 0 ? null : TermList.Concatenate(terms));
    }

    /// <summary>A corpus's sentences as numbered utterances, each file a talk.</summary>
    internal static Transcript Of(Corpus corpus, Job job)
    {
        SentenceList sentences = corpus.Read(job);
        return new(corpus.Name, sentences.Documents
            .GroupBy(document => document.Path is null ? document.Origin.Source.Name : TranscriptDetector.TalkOf(document.Path))
            .SelectMany(talk => talk.SelectMany(document => document.Sentences)
                .Select((sentence, index) => Utterance.OfPosition(talk.Key, index + 1, Utterance.Split(sentences.Text(sentence))))));
    }

    internal static LmAdaptException Empty(string? path) =>
        new("EmptyTranscript", "The transcript is empty. Give one with at least one utterance.", path);

    internal static Transcript Read(StoreReader reader, int version)
    {
        string name = reader.ReadString();
        Utterance[] utterances = StoredUtterances.Read(reader, version);
        string[]? terms = version < 2 ? null : StoredUtterances.ReadOptionalWords(reader);
        return new(name, utterances, terms is null ? null : TermList.Of(terms));
    }

    internal Utterance? Find(string id) => byId.GetValueOrDefault(id);

    internal Transcript Select(Func<Utterance, Utterance> change) => new(Name, Utterances.Select(change), Terms);

    /// <summary>A plain transcript with the same content, even if this one is of a derived class.</summary>
    internal Transcript Renamed(string name) => new(name, Utterances, Terms);

    /// <summary>What was really said. That differs only where a manifest has it beside a recogniser's words.</summary>
    internal Transcript AsReference() => Utterances.All(utterance => utterance.ReferenceWords is null) ? this : Select(utterance =>
        utterance.ReferenceWords is { } said ? utterance with { Words = said, Details = null, ReferenceWords = null } : utterance);

    void IStorable.Write(StoreWriter writer)
    {
        writer.Write(Name);
        StoredUtterances.Write(writer, Utterances);
        StoredUtterances.WriteOptionalWords(writer, Terms?.Terms.Select(term => term.Text).ToArray());
    }

    private static TextSource AsText(IGrouping<string, Utterance> talk)
    {
        IEnumerable<TextLine> lines = talk.Select(ScliteNotation.AsProse)
            .Select((utterance, index) => new TextLine(utterance.Line > 0 ? utterance.Line : index + 1, utterance.Text));
        return TextSource.OfLines(talk.Key, talk.First().Path, [.. lines], TextOptions.Default);
    }

    private static LmAdaptException Duplicate(Utterance first, Utterance second)
    {
        string where = first.Path is null ? "" : FormattableString.Invariant($" (first in {first.Path}, line {first.Line})");
        string message = $"The utterance id '{first.Id}' occurs twice{where}. Give each utterance its own id.";
        return new("DuplicateUtterance", message, second.Path, second.Line);
    }
}
