using LmAdapt.Storage;

namespace LmAdapt.Text;

/// <summary>What was said or recognised: utterances with distinct ids, grouped into talks. As a corpus, each talk is a document.</summary>
[Stored("transcript", 1)]
public sealed class Transcript : ICorpusSource, IStorable
{
    private readonly Dictionary<string, Utterance> byId = [];

    internal Transcript(string name, IEnumerable<Utterance> utterances)
    {
        // PowerShell cannot index the list type that a collection expression makes.
        (Name, Utterances) = (name, utterances.ToList().AsReadOnly());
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

    internal static Transcript Read(StoreReader reader, int version)
    {
        return new(reader.ReadString(), Many(() => new Utterance(reader.ReadString(), Many(reader.ReadString))
        {
            Talk = reader.ReadString(),
            Recording = reader.ReadString(),
            Speaker = Text(),
            Channel = Text(),
            Start = Number(),
            End = Number(),
            IsNumbered = reader.ReadBoolean(),
            IsExcluded = reader.ReadBoolean(),
            Details = Many(() => new WordDetail(Number(), Number(), Number())) is { Length: > 0 } details ? details : null,
        }));

        string? Text() => reader.ReadString() is { Length: > 0 } text ? text : null;

        double? Number() => reader.ReadBoolean() ? reader.ReadDouble() : null;

        T[] Many<T>(Func<T> read)
        {
            int count = reader.ReadInt32();
            reader.Require(count >= 0 && count <= reader.BaseStream.Length);
            return [.. Enumerable.Range(0, count).Select(_ => read())];
        }
    }

    internal Utterance? Find(string id) => byId.GetValueOrDefault(id);

    internal Transcript Select(Func<Utterance, Utterance> change) => new(Name, Utterances.Select(change));

    void IStorable.Write(StoreWriter writer)
    {
        writer.Write(Name);
        Many(Utterances, utterance =>
        {
            writer.Write(utterance.Id);
            Many(utterance.Words, writer.Write);
            foreach (string? text in new[] { utterance.Talk, utterance.Recording, utterance.Speaker, utterance.Channel }) writer.Write(text ?? "");
            Numbers(utterance.Start, utterance.End);
            writer.Write(utterance.IsNumbered);
            writer.Write(utterance.IsExcluded);
            Many(utterance.Details ?? [], detail => Numbers(detail.Start, detail.End, detail.Confidence));
        });

        void Numbers(params double?[] numbers)
        {
            foreach (double? number in numbers)
            {
                writer.Write(number.HasValue);
                if (number.HasValue) writer.Write(number.Value);
            }
        }

        void Many<T>(IReadOnlyList<T> items, Action<T> write)
        {
            writer.Write(items.Count);
            foreach (T item in items) write(item);
        }
    }
}
