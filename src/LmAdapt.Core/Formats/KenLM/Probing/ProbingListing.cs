using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// Recovers the n-grams of a probing file from their keys, shortest first. The listing is proved complete by counting:
/// every occupied slot must be explained by an n-gram whose key it holds.
/// </summary>
internal sealed unsafe class ProbingListing(ProbingFile file, Job job)
{
    private const long Grain = 1 << 16;

    // From the bigrams up.
    private readonly List<ListedLevel> levels = [];

    /// <param name="ids">The vocabulary's id for each of the file's.</param>
    public BackoffModel ToModel(Vocabulary vocabulary, int[] ids)
    {
        var rows = new NGramRows(vocabulary, file.Order, job);
        try
        {
            for (int length = 2; length <= file.Order; length++) List(length, Array.IndexOf(ids, Vocabulary.Start));
            for (int id = 0; id < ids.Length; id++)
            {
                rows.Add([ids[id]], ProbingFile.Probability(file.Unigram(id)), ProbingFile.Backoff(file.Unigram(id)));
            }

            for (int length = 2; length <= file.Order; length++) AddRows(length, ids, rows);
        }
        finally
        {
            foreach (ListedLevel level in levels) level.Dispose();
        }

        return rows.Build(file.Source.Path, isRounded: false);
    }

    public ListedLevel Level(int length) => levels[length - 2];

    /// <summary>The slots of a table, or for the unigrams the ids.</summary>
    public long SlotCount(int length) => length == 1 ? file.WordCount : file.Table(length).Slots;

    public int OldestWord(int length, int slot)
    {
        for (; length > 1; length--) slot = Level(length).Prefix(slot);
        return slot;
    }

    /// <summary>log10 of the probability that the shorter n-grams give to a candidate's words in a row.</summary>
    public double Plausibility(int length, int prefix, int suffix)
    {
        double sum = ProbingFile.Probability(file.Table(length - 1).Values(suffix));
        for (int shorter = length - 1; shorter > 1; shorter--)
        {
            sum += ProbingFile.Probability(file.Table(shorter).Values(prefix));
            prefix = Level(shorter).Prefix(prefix);
        }

        // What is stored for <s> may be the logarithm of zero, though every sentence begins with it.
        float oldest = ProbingFile.Probability(file.Unigram(prefix));
        return oldest > Log10.Zero ? sum + oldest : sum;
    }

    private void List(int length, int start)
    {
        long stored = file.Counts[length - 1];
        if (SlotCount(length) >= ListedLevel.MostSlots)
        {
            throw new LmAdaptException(
                "ModelTooLarge",
                $"The file's {stored} {length}-grams are too many to list. Use the ARPA file that build_binary was given.",
                file.Source.Path);
        }

        var level = new ListedLevel(SlotCount(length), job);
        levels.Add(level);
        if (length == 2) new BigramSolver(file, start).Solve(level, job);
        else new NGramJoin(file, this, length, job).Run(trustFlags: true);

        // The flags only save work, so one that is wrong must not lose an n-gram.
        if (length > 2 && level.Count < stored) new NGramJoin(file, this, length, job).Run(trustFlags: false);
        if (level.Count == stored) return;
        throw new LmAdaptException(
            "IncompleteListing",
            $"Only {level.Count} of the file's {stored} {length}-grams could be recovered from their hashes, "
            + "so the file is probably altered. "
            + "Copy it again, or use the ARPA file that build_binary was given.",
            file.Source.Path);
    }

    [MethodImpl(Hot.Loop)]
    private void AddRows(int length, int[] ids, NGramRows rows)
    {
        ProbingTable table = file.Table(length);
        ListedLevel level = Level(length);
        Span<int> words = stackalloc int[length];
        for (int slot = 0; slot < table.Slots; slot++)
        {
            if (slot % Grain == 0) job.Progress($"Collecting {length}-grams", (double)slot / table.Slots);
            if (!level.IsKnown(slot)) continue;
            words[0] = ids[OldestWord(length, slot)];
            int suffix = slot;
            for (int i = 1; i < length; i++)
            {
                suffix = Level(length - i + 1).Suffix(suffix);
                words[i] = ids[OldestWord(length - i, suffix)];
            }

            uint* values = table.Values(slot);
            rows.Add(words, ProbingFile.Probability(values), length < file.Order ? ProbingFile.Backoff(values) : 0);
        }
    }
}
