using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Writes a Sphinx binary.</summary>
internal static class SphinxWriter
{
    // Sphinx reads a field through one 32-bit load, and counts a level's bits in 32 bits.
    private const int WidestField = 25;
    private const long MostLevelBits = uint.MaxValue;

    public static void RequireOrder(LanguageModel model, string? path)
    {
        if (model.Order <= SphinxLayout.MaxOrder) return;
        throw new LmAdaptException(
            "OrderNotSupported",
            $"Sphinx takes orders up to {SphinxLayout.MaxOrder}, and the model's is {model.Order}. "
            + "Build the model with a lower -Order.",
            path);
    }

    /// <summary>The file's list of words, and in <paramref name="order"/> their ids in the vocabulary.</summary>
    public static byte[] Words(BackoffModel model, FileWords? original, out int[] order)
    {
        order = FileWords.Order(model.Vocabulary, model.Vocabulary.IsClosed ? Vocabulary.Start : Vocabulary.Unknown, original);
        return FileWords.Of(model.Vocabulary, order).ToBytes();
    }

    /// <param name="model">It must have every suffix.</param>
    public static void Write(BackoffModel model, FileWords? original, string path, Job job)
    {
        var layout = new SphinxLayout(model.NGramCount);
        RequireSize(layout, path);
        byte[] words = Words(model, original, out int[] order);
        using NativeArray<byte> file = job.Allocate<byte>(layout.WordsOffset + words.Length);
        WriteHeader(file, layout);
        using var trie = new ReversedTrie(model, order, job);
        trie.Pack(1, layout.Levels[0], file, node => Exact(model.Probabilities[node]), node => Exact(model.Backoffs[node]));
        for (int length = 2; length <= model.Order; length++)
        {
            TrieLevel level = layout.Levels[length - 1];
            ValueCode probability = Quantize(model.Trie, model.Probabilities, length, file, level.ProbabilityTable, job);
            ValueCode backoff = length == model.Order
                ? _ => 0
                : Quantize(model.Trie, model.Backoffs, length, file, level.BackoffTable, job);
            trie.Pack(length, level, file, probability, backoff);
        }

        file.Put(layout.WordBytesOffset, words.Length);
        file.PutAll<byte>(layout.WordsOffset, words);
        file.Save(path, job);
    }

    private static void RequireSize(SphinxLayout layout, string path)
    {
        for (int length = 2; length <= layout.Levels.Count; length++)
        {
            TrieLevel level = layout.Levels[length - 1];
            if (BitField.WidthFor(level.Count) <= WidestField && (level.Count + 1) * level.RecordBits <= MostLevelBits) continue;
            throw new LmAdaptException(
                "ModelTooLarge",
                $"The model's {level.Count} {length}-grams are more than Sphinx can address. "
                + "Prune it with Compress-LanguageModel -MaxNGram 30000000.",
                path);
        }
    }

    private static void WriteHeader(NativeArray<byte> file, SphinxLayout layout)
    {
        file.PutAll(0, SphinxLayout.Magic);
        file[SphinxLayout.OrderOffset] = (byte)layout.Levels.Count;
        file.PutAll<uint>(SphinxLayout.CountsOffset, [.. layout.Levels.Select(level => (uint)level.Count)]);
        if (layout.Levels.Count > 1) file.Put(layout.KindOffset, SphinxLayout.QuantizationKind);
    }

    private static uint Exact(float log10)
    {
        float value = (float)(Math.Max(log10, Log10.Zero) / SphinxLayout.Log10OfBase);
        return Unsafe.As<float, uint>(ref value);
    }

    private static ValueCode Quantize(NGramTrie trie, ScoreArray values, int length, NativeArray<byte> file, long table, Job job)
    {
        var grid = new SphinxGrid(values, trie.LevelStart(length), trie.LevelStart(length + 1), job);
        file.PutAll<float>(table, grid.Table);
        return grid.Encode;
    }
}
