using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>KenLM's trie: plain, quantised, with compressed pointers, or both.</summary>
internal sealed class KenLMTrieFormat : ModelFileFormat
{
    public override ModelFormat? Name => ModelFormat.KenLMTrie;

    public override string Title => "a KenLM trie";

    public override bool CanQuantize => true;

    public override bool NumbersItsWords => true;

    public override bool Recognizes(ModelSource source) => KenLMHeader.Recognizes(source) && !KenLMHeader.SaysProbing(source);

    public override LanguageModel Read(ModelSource source, Job job)
    {
        using NativeArray<byte> file = source.Load(job);
        var layout = KenLMTrieLayout.Read(source, file);
        FileWords words = KenLMWords.Read(source, file, layout.Header, layout.End, Hashes(source, file, layout), job);
        Vocabulary vocabulary =
            words.ToVocabulary(source, job, out int[] ids).WithClosure(IsUnknownAdded(file, layout.Levels[0]));
        var assembly = new ModelAssembly(source.Path, vocabulary, layout.Header.Order, job);
        BackoffModel model =
            new ReversedTrieReader(source, file, layout.Levels, job).Read(assembly, ids, layout.Options.IsQuantized);

        // KenLM builds no file that lacks a prefix, so the word or the pointer of some n-gram is not what it was.
        return assembly.FilledPrefixes == 0
            ? model
            : throw source.Damaged("some of its n-grams continue n-grams that it does not hold");
    }

    public override void Write(LanguageModel model, ModelTarget target, Job job)
    {
        KenLMTrieOptions options = Options(target, job);
        new KenLMTrieWriter(new(model, job), options, job).Write(target.Path);
    }

    public override long SizeOf(BackoffModel model, ModelTarget target, Job job) =>
        new KenLMTrieWriter(new(model, job.Quiet()), Options(target, job.Quiet()), job).Length;

    private static KenLMTrieOptions Options(ModelTarget target, Job job)
    {
        KenLMTrieOptions options = target.Like is null ? new() : OriginalOptions(target.Like, job);
        if (target.QuantizeBits > 0)
        {
            options = options with { ProbabilityBits = target.QuantizeBits, BackoffBits = target.QuantizeBits };
        }

        return target.PointerBits > 0 ? options with { PointerBits = target.PointerBits } : options;
    }

    private static KenLMTrieOptions OriginalOptions(ModelSource original, Job job)
    {
        using NativeArray<byte> file = original.Load(job);
        var layout = KenLMTrieLayout.Read(original, file);
        if (!layout.Header.HasWords && file.Length > layout.End)
        {
            job.Warn($"{original.Path}: Only the KenLM model is written anew, "
                + $"and not the {file.Length - layout.End} bytes after it. "
                + "For a Coqui scorer, give the new file to generate_scorer_package.");
        }

        // One bit would be used up by the two kinds of zero.
        return layout.Options.BackoffBits == 1 ? layout.Options with { BackoffBits = 2 } : layout.Options;
    }

    private static ulong[] Hashes(ModelSource source, NativeArray<byte> file, KenLMTrieLayout layout)
    {
        var hashes = new ulong[layout.Header.Counts[0]];
        if (file.Get<long>(layout.HashesOffset) != hashes.Length - 1)
        {
            throw source.Damaged("its header and its index disagree on the number of words");
        }

        for (int id = 1; id < hashes.Length; id++)
        {
            hashes[id] = file.Get<ulong>(layout.HashesOffset + ((long)id * sizeof(ulong)));
            if (hashes[id] <= hashes[id - 1]) throw source.Damaged("its index of words is out of order");
        }

        return hashes;
    }

    // KenLM gives a model without <unk> one at -100, which then ends no longer n-gram.
    private static bool IsUnknownAdded(NativeArray<byte> file, TrieLevel unigrams)
    {
        long secondPointer = unigrams.Start + ((unigrams.RecordBits + unigrams.Pointer.Offset) / 8);
        return file.Get<float>(unigrams.Start) == BackoffModel.ClosedUnknown && file.Get<long>(secondPointer) == 0;
    }
}
