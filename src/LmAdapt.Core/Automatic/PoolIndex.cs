using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>A pool of text made ready for any number of talks and models: its word ids, its passages, and a trigram of the whole.</summary>
[Stored("pool-index", 1)]
public sealed class PoolIndex : ICorpusSource, IStorable
{
    // Above this, n-grams seen once are most of a model and add little to it.
    private const long MostWordsUncut = 2_000_000;

    private PoolIndex(Corpus corpus, BackoffModel model, Job job)
    {
        Corpus = corpus;
        Model = model;
        Text = corpus.Read(job);
        Passages = new(Text, job);
        Sections = new(Text);
        Unigram = Unigram.Of(Text, job);
    }

    public string Name => Corpus.Name;

    public long WordCount => Text.WordCount;

    /// <summary>The number of stretches, of a few hundred words each, among which a talk's subject is sought.</summary>
    public int PassageCount => Passages.Count;

    internal Corpus Corpus { get; }

    internal SentenceList Text { get; }

    internal Passages Passages { get; }

    internal Sections Sections { get; }

    internal Unigram Unigram { get; }

    internal BackoffModel Model { get; }

    public override string ToString() => Name;

    internal static PoolIndex Build(Corpus corpus, Job job)
    {
        SentenceList text = corpus.Read(job).WithWeights(null);
        int least = text.WordCount > MostWordsUncut ? 2 : 1;
        Vocabulary words = VocabularySelection.Select(text, new() { MinCount = least, Closed = true }, job);
        BackoffModel model = Estimator.Estimate(text, new() { Vocabulary = words, MinCount = [least] }, job.Quiet(), corpus.Name);
        return new(new(corpus.Name, text), model, job);
    }

    /// <summary>The index of the pool as that model spells it.</summary>
    internal static PoolIndex Build(Corpus corpus, LanguageModel model, Job job) =>
        Build(new Spelling(BackoffModel.Prepare(model, job), job).MatchPool(corpus, job), job);

    internal static PoolIndex Open(string path, Job job) => StoreFile.Read<PoolIndex>(path, "a pool index", job);

    internal static PoolIndex Read(StoreReader reader, int version) => new(reader.ReadObject<Corpus>(), reader.ReadObject<BackoffModel>(), reader.Job);

    Corpus ICorpusSource.ToCorpus() => Corpus;

    void IStorable.Write(StoreWriter writer)
    {
        writer.WriteObject(Corpus);
        writer.WriteObject(Model);
    }
}
