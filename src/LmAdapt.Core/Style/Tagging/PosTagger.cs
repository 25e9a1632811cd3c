using System.Buffers;
using System.Runtime.CompilerServices;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>A part-of-speech tagger. It is immutable and safe to share between threads.</summary>
[Stored("pos-tagger", 1)]
public sealed class PosTagger : IStorable
{
    private readonly Vocabulary tags;
    private readonly Dictionary<ulong, ulong> usualTags;
    private readonly Perceptron perceptron;

    /// <param name="tags">The perceptron numbers these from 0, without the markers.</param>
    internal PosTagger(string name, TagSet tagSet, Vocabulary tags, Dictionary<ulong, ulong> usualTags, Perceptron perceptron) =>
        (Name, TagSet, this.tags, this.usualTags, this.perceptron) = (name, tagSet, tags, usualTags, perceptron);

    /// <summary>The text that it was trained on.</summary>
    public string Name { get; }

    /// <summary>The column of CoNLL-U files that it was trained on, and is compared with.</summary>
    public TagSet TagSet { get; }

    public int TagCount => tags.Size - Vocabulary.FirstWord;

    public int FeatureCount => perceptron.FeatureCount;

    /// <summary>The tags of the words of one sentence.</summary>
    public string[] Tag(params string[] words)
    {
        var ids = new int[words.Length];
        Tag([.. words.Select(word => WordTraits.Of(VocabularyBuilder.Compose(word), usualTags))], ids);
        return Array.ConvertAll(ids, id => tags[id]);
    }

    public override string ToString() => Name;

    internal static PosTagger Open(string path, Job job) => StoreFile.Read<PosTagger>(path, "a tagger", job);

    internal static PosTagger Read(StoreReader reader, int version)
    {
        string name = reader.ReadString();
        var tagSet = (TagSet)reader.ReadInt32();
        Vocabulary tags = reader.ReadObject<Vocabulary>();
        ulong[] words = reader.ReadArray<ulong>().ToArray(), usual = reader.ReadArray<ulong>().ToArray();
        reader.Require(tags.Size > Vocabulary.FirstWord && words.Length == usual.Length);
        var usualTags = new Dictionary<ulong, ulong>(words.Length);
        for (int i = 0; i < words.Length; i++) usualTags[words[i]] = usual[i];
        return new(name, tagSet, tags, usualTags, Perceptron.Read(reader, tags.Size - Vocabulary.FirstWord));
    }

    /// <summary>The corpus with its own tags if it has them, and with this tagger's otherwise.</summary>
    internal TaggedText Tag(Corpus corpus, Job job) => TaggedText.Find(corpus, TagSet, job) ?? Tag(corpus.Read(job), job);

    internal TaggedText Tag(SentenceList text, Job job)
    {
        var types = new WordTraits[text.Vocabulary.Size];
        job.For(types.Length, 4096, (begin, end) =>
        {
            for (int word = (int)begin; word < end; word++) types[word] = WordTraits.Of(text.Vocabulary[word], usualTags);
        });
        return new(text, text.Relabel(tags, "Tagging", job, (sentence, labels) =>
        {
            ReadOnlySpan<int> words = text.Words(sentence);
            WordTraits[] traits = ArrayPool<WordTraits>.Shared.Rent(words.Length);
            for (int i = 0; i < words.Length; i++) traits[i] = types[words[i]];
            Tag(traits.AsSpan(0, words.Length), labels);
            ArrayPool<WordTraits>.Shared.Return(traits);
        }));
    }

    void IStorable.Write(StoreWriter writer)
    {
        ulong[] words = [.. usualTags.Keys.OrderBy(word => word)];
        writer.Write(Name);
        writer.Write((int)TagSet);
        writer.WriteObject(tags);
        writer.WriteArray<ulong>(words);
        writer.WriteArray<ulong>(Array.ConvertAll(words, word => usualTags[word]));
        perceptron.Write(writer);
    }

    [MethodImpl(Hot.Loop)]
    private void Tag(ReadOnlySpan<WordTraits> words, Span<int> ids)
    {
        Span<ulong> features = stackalloc ulong[TagFeatures.Count];
        Span<float> scores = TagCount <= 4096 ? stackalloc float[TagCount] : new float[TagCount];
        ulong register = TagFeatures.Register(words);
        for (int at = 0; at < words.Length; at++)
        {
            TagFeatures.Extract(words, ids, at, register, features);
            perceptron.Score(features, scores);
            ids[at] = Perceptron.Best(scores);
        }

        foreach (ref int id in ids) id += Vocabulary.FirstWord;
    }
}
