using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>The <c>.lm.bin</c> file of PocketSphinx and Sphinx-4: a reversed trie with 16-bit values.</summary>
internal sealed class SphinxFormat : ModelFileFormat
{
    public override ModelFormat? Name => ModelFormat.Sphinx;

    public override string Title => "a Sphinx binary";

    public override bool NumbersItsWords => true;

    public override bool Recognizes(ModelSource source) => source.Head.StartsWith(SphinxLayout.Magic);

    public override LanguageModel Read(ModelSource source, Job job)
    {
        using NativeArray<byte> file = source.Load(job);
        SphinxLayout layout = ReadLayout(source, file);
        Vocabulary vocabulary = ReadWords(source, file, layout).ToVocabulary(source, job, out int[] ids);
        var assembly = new ModelAssembly(source.Path, vocabulary, layout.Levels.Count, job);
        var reader =
            new ReversedTrieReader(source, file, layout.Levels, job) { Scale = SphinxLayout.Log10OfBase, IsLenient = true };
        BackoffModel model = reader.Read(assembly, ids, isRounded: true);
        assembly.WarnOfRepairs();

        // Sphinx miscounts the orders that it adds suffixes to, in its stock model too. It adds none to the top order.
        if (reader.Counts[^1] != layout.Levels[^1].Count)
        {
            job.Warn($"{source.Path}: The header counts {layout.Levels[^1].Count} {model.Order}-grams, "
                + $"but the file holds {reader.Counts[^1]}. "
                + "It is altered, or Sphinx built it from a pruned model. If you have the ARPA file, use that.");
        }

        return model;
    }

    public override void Write(LanguageModel model, ModelTarget target, Job job)
    {
        SphinxWriter.RequireOrder(model, target.Path);
        FileWords? original = target.Like is null ? null : OriginalWords(target.Like, job);
        SphinxWriter.Write(SuffixFilling.Complete(model, job), original, target.Path, job);
    }

    public override long SizeOf(BackoffModel model, ModelTarget target, Job job)
    {
        SphinxWriter.RequireOrder(model, null);
        BackoffModel complete = SuffixFilling.Complete(model, job);
        return new SphinxLayout(complete.NGramCount).WordsOffset + SphinxWriter.Words(complete, null, out _).Length;
    }

    private static SphinxLayout ReadLayout(ModelSource source, NativeArray<byte> file)
    {
        if (file.Length < SphinxLayout.CountsOffset + (SphinxLayout.MaxOrder * sizeof(uint)))
        {
            throw source.Damaged("it is cut short in its header");
        }

        int order = file[SphinxLayout.OrderOffset];
        if (order is < 1 or > SphinxLayout.MaxOrder) throw source.Damaged($"its header gives the order as {order}");
        long[] counts = [.. Enumerable.Range(0, order)
            .Select(i => (long)file.Get<uint>(SphinxLayout.CountsOffset + (i * sizeof(uint))))];
        if (counts[0] == 0) throw source.Damaged("its header counts no words");
        var layout = new SphinxLayout(counts);
        if (layout.WordsOffset > file.Length)
        {
            throw source.Damaged($"it is cut short, with {file.Length} bytes where its header needs over {layout.WordsOffset}");
        }

        if (order > 1 && file.Get<int>(layout.KindOffset) is not SphinxLayout.QuantizationKind and int kind)
        {
            throw new LmAdaptException(
                "UnknownModelVersion",
                $"The file's quantisation is of the unknown kind {kind}. Use the ARPA file that it was made from.",
                source.Path);
        }

        return layout;
    }

    private static FileWords ReadWords(ModelSource source, NativeArray<byte> file, SphinxLayout layout)
    {
        long expected = layout.WordsOffset + file.Get<uint>(layout.WordBytesOffset);
        if (expected != file.Length) throw source.Damaged($"it is cut short or altered, with {file.Length} bytes for {expected}");
        return FileWords.Read(source, file, layout.WordsOffset, layout.Levels[0].Count);
    }

    private static FileWords OriginalWords(ModelSource original, Job job)
    {
        using NativeArray<byte> file = original.Load(job);
        return ReadWords(original, file, ReadLayout(original, file));
    }
}
