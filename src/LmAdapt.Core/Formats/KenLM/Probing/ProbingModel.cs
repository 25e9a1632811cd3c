using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>A KenLM probing file. It scores by its hashes, and its n-grams are listed when something first needs them.</summary>
[Stored("listed-model", 1)]
internal sealed unsafe class ProbingModel : LanguageModel, IStorable
{
    private readonly ProbingFile file;
    private readonly int[] fileIds;
    private readonly Once<BackoffModel> listed;

    /// <param name="ids">The vocabulary's id for each of the file's.</param>
    public ProbingModel(ProbingFile file, Vocabulary vocabulary, int[] ids)
    {
        this.file = file;
        Vocabulary = vocabulary;
        fileIds = new int[vocabulary.Size];
        for (int id = 0; id < ids.Length; id++) fileIds[ids[id]] = id;
        if (ids.Length != vocabulary.Size) throw file.Source.Damaged("its words do not include <s> and </s> once each");
        listed = new(job => new ProbingListing(file, job).ToModel(vocabulary, ids));
    }

    public override string Name => Path.GetFileName(file.Source.Path);

    public override int Order => file.Order;

    public override Vocabulary Vocabulary { get; }

    public override OrderCounts NGramCount => new(file.Counts);

    public override BackoffModel ToBackoff(Job job) => listed.Get(job);

    internal static BackoffModel Read(StoreReader reader, int version) => reader.ReadObject<BackoffModel>();

    internal override LanguageModel Normalized(Job job) => ToBackoff(job).Normalized(job);

    // Every suffix is stored, so each search can stop at its first miss.
    [MethodImpl(Hot.Loop)]
    internal override double Log10Probability(ReadOnlySpan<int> history, int word)
    {
        history = history.Slice(Math.Max(0, history.Length - (Order - 1)));
        double probability = UnigramProbability(word);
        var key = (ulong)fileIds[word];
        int matched = 0;
        for (; matched < history.Length; matched++)
        {
            key = KenLMHash.Extend(key, fileIds[history[history.Length - 1 - matched]]);
            uint* values = Find(matched + 2, key);
            if (values is null) break;
            probability = ProbingFile.Probability(values);
        }

        double backoff = matched < history.Length ? Backoff(history, matched) : 0;
        GC.KeepAlive(file);
        return backoff + probability;
    }

    // What is stored is the listing, so that it need not be made again.
    void IStorable.Write(StoreWriter writer) => writer.WriteObject(ToBackoff(writer.Job));

    [MethodImpl(Hot.Inline)]
    private float UnigramProbability(int word)
    {
        if (word == Vocabulary.Start) return Log10.Zero;
        if (word == Vocabulary.Unknown && Vocabulary.IsClosed) return BackoffModel.ClosedUnknown;
        return ProbingFile.Probability(file.Unigram(fileIds[word]));
    }

    // The weights of the history's stored suffixes that are longer than the one that the word was found after.
    [MethodImpl(Hot.Inline)]
    private double Backoff(ReadOnlySpan<int> history, int matched)
    {
        int newest = fileIds[history[^1]];
        double backoff = matched == 0 ? ProbingFile.Backoff(file.Unigram(newest)) : 0;
        var key = (ulong)newest;
        for (int length = 2; length <= history.Length; length++)
        {
            key = KenLMHash.Extend(key, fileIds[history[history.Length - length]]);
            if (length <= matched) continue;
            uint* values = Find(length, key);
            if (values is null) break;
            backoff += ProbingFile.Backoff(values);
        }

        return backoff;
    }

    [MethodImpl(Hot.Inline)]
    private uint* Find(int length, ulong key)
    {
        ProbingTable table = file.Table(length);
        long slot = table.Find(key);
        return slot == ProbingTable.None ? null : table.Values(slot);
    }
}
