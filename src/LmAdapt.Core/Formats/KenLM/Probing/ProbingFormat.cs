using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>KenLM's default binary: hash tables that hold each n-gram's values and not its words.</summary>
internal sealed unsafe class ProbingFormat : ModelFileFormat
{
    public override ModelFormat? Name => ModelFormat.KenLMProbing;

    public override string Title => "a KenLM probing file";

    public override bool NumbersItsWords => true;

    public override bool Recognizes(ModelSource source) => KenLMHeader.Recognizes(source) && KenLMHeader.SaysProbing(source);

    public override LanguageModel Read(ModelSource source, Job job)
    {
        NativeArray<byte> bytes = source.Load(job);
        var layout = ProbingLayout.Read(source, bytes);
        ulong[] hashes = Hashes(source, bytes, layout);
        FileWords words = KenLMWords.Read(source, bytes, layout.Header, layout.End, hashes, job);
        Vocabulary vocabulary =
            words.ToVocabulary(source, job, out int[] ids).WithClosure(hashes.Length > layout.Header.Counts[0]);
        return new ProbingModel(new(source, bytes, layout, ids.Length, job), vocabulary, ids);
    }

    public override void Write(LanguageModel model, ModelTarget target, Job job) => Writer(model, target, job).Write(target.Path);

    public override long SizeOf(BackoffModel model, ModelTarget target, Job job) => Writer(model, target, job.Quiet()).Length;

    private static ProbingWriter Writer(LanguageModel model, ModelTarget target, Job job)
    {
        var values = new KenLMValues(model, job);
        var header = new KenLMHeader(KenLMKind.Probing, values.Model.NGramCount);
        if (target.Like is not { } original) return new(values, header, [], job);

        using NativeArray<byte> bytes = original.Load(job);
        var layout = ProbingLayout.Read(original, bytes);
        if (layout.Header.Kind == KenLMKind.ProbingWithRestCosts)
        {
            job.Warn(
                $"{original.Path}: The original has rest costs, which only machine translation uses. The new file has none.");
        }

        header = header with { Multiplier = layout.Header.Multiplier, HasWords = layout.Header.HasWords };
        return new(values, header, Hashes(original, bytes, layout), job);
    }

    // The hash of each id. The unknown word, id 0, is not in the table.
    private static ulong[] Hashes(ModelSource source, NativeArray<byte> bytes, ProbingLayout layout)
    {
        long count = bytes.Get<uint>(layout.WordCountOffset);
        if (count - layout.Header.Counts[0] is not (0 or 1))
        {
            throw source.Damaged("its header and its index disagree on the number of words");
        }

        var hashes = new ulong[count];
        ProbingTable table = layout.WordTable(bytes);
        for (long slot = 0; slot < table.Slots; slot++)
        {
            if (table.Key(slot) == 0) continue;
            uint id = *table.Values(slot);
            if (id == 0 || id >= count || hashes[id] != 0) throw source.Damaged("its index of words is altered");
            hashes[id] = table.Key(slot);
        }

        GC.KeepAlive(bytes);
        return Array.IndexOf(hashes, 0UL, 1) < 0 ? hashes : throw source.Damaged("its index of words is altered");
    }
}
