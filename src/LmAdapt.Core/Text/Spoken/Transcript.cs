using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>What was said or recognised: utterances with distinct ids, grouped into talks. As a corpus, each talk is a document.</summary>
[Stored("transcript", 1)]
public class Transcript : ICorpusSource, IStorable
{
    private readonly Dictionary<string, Utterance> byId = [];

    internal Transcript(string name, IEnumerable<Utterance> utterances)
    {
        Name = name;
        // PowerShell cannot index the list type that a collection expression makes.
        Utterances = utterances.ToList().AsReadOnly();
        foreach (Utterance utterance in Utterances)
        {
            if (byId.TryAdd(utterance.Id, utterance)) continue;
            Utterance first = byId[utterance.Id];
            string where = first.Path is null ? "" : FormattableString.Invariant($" (first in {first.Path}, line {first.Line})");
            throw new LmAdaptException(
                "DuplicateUtterance", $"The utterance id '{first.Id}' occurs twice{where}. Give each utterance its own id.", utterance.Path, utterance.Line);
        }

        Talks = Utterances.Select(utterance => utterance.Talk).Distinct().ToList().AsReadOnly();
        WordCount = Utterances.Sum(utterance => (long)utterance.Words.Count);
    }

    public string Name { get; }

    public IReadOnlyList<Utterance> Utterances { get; }

    public IReadOnlyList<string> Talks { get; }

    public long WordCount { get; }

    /// <summary>The part of the transcript that belongs to one talk.</summary>
    public Transcript GetTalk(string talk) => Talks.Contains(talk)
        ? new(talk, Utterances.Where(utterance => utterance.Talk == talk))
        : throw new LmAdaptException("TalkNotFound", $"The transcript {Name} has no talk '{talk}'. Its Talks property lists them.");

    public Corpus ToCorpus() => new(Name, [.. Utterances.GroupBy(utterance => utterance.Talk).Select(talk => TextSource.OfLines(
        talk.Key,
        talk.First().Path,
        [.. talk.Select((utterance, index) => new TextLine(utterance.Line > 0 ? utterance.Line : index + 1, utterance.Text))],
        TextOptions.Default))]);

    public override string ToString() => Name;

    internal static Transcript Concatenate(IReadOnlyList<Transcript> parts) => parts.Count switch
    {
        0 => throw Empty(null),
        1 => parts[0],
        _ => new(FormattableString.Invariant($"{parts[0].Name} and {parts.Count - 1} more"), parts.SelectMany(part => part.Utterances)),
    };

    /// <summary>A corpus's sentences as numbered utterances, each file a talk.</summary>
    internal static Transcript Of(Corpus corpus, Job job)
    {
        SentenceList sentences = corpus.Read(job);
        return new(corpus.Name, sentences.Documents
            .GroupBy(document => document.Path is null ? document.Origin.Source.Name : TranscriptDetector.TalkOf(document.Path))
            .SelectMany(talk => talk.SelectMany(document => document.Sentences)
                .Select((sentence, index) => Utterance.OfPosition(talk.Key, index + 1, Utterance.Split(sentences.Text(sentence))))));
    }

    internal static LmAdaptException Empty(string? path) => new("EmptyTranscript", "The transcript is empty. Give one with at least one utterance.", path);

    internal static Transcript Read(StoreReader reader, int version) => new(reader.ReadString(), StoredUtterances.Read(reader));

    internal Utterance? Find(string id) => byId.GetValueOrDefault(id);

    internal Transcript Select(Func<Utterance, Utterance> change) => new(Name, Utterances.Select(change));

    void IStorable.Write(StoreWriter writer) => Write(writer);

    /// <summary>A derived class, which has a stored kind of its own, writes this first and reads it back with <see cref="Read"/>.</summary>
    private protected virtual void Write(StoreWriter writer)
    {
        writer.Write(Name);
        StoredUtterances.Write(writer, Utterances);
    }
}
