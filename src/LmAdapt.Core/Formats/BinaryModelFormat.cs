using LmAdapt.Models;
using LmAdapt.Storage;

namespace LmAdapt.Formats;

/// <summary>LmAdapt's own container, which holds any kind of model exactly as it is.</summary>
internal sealed class BinaryModelFormat : ModelFileFormat
{
    public override ModelFormat? Name => ModelFormat.Binary;

    public override string Title => "an LmAdapt binary";

    public override IReadOnlyList<string> Endings => [".lmb"];

    public override bool CanQuantize => true;

    public override bool NumbersItsWords => true;

    public override bool Recognizes(ModelSource source) => source.Head.StartsWith(StoreFile.Magic);

    public override LanguageModel Read(ModelSource source, Job job) => source.IsCompressed
        ? throw new LmAdaptException("WrongFileKind", "This is a compressed LmAdapt binary. Unpack it first.", source.Path)
        : StoreFile.Read<LanguageModel>(source.Path, "a language model", job);

    public override void Write(LanguageModel model, ModelTarget target, Job job)
    {
        int bits = target.QuantizeBits;
        if (bits == 0 && target.Like is not null && Read(target.Like, job) is BackoffModel original)
        {
            bits = original.Probabilities.CodeBits;
        }

        LanguageModel stored = bits > 0 ? model.ToBackoff(job).Quantize(bits, job) : model;
        StoreFile.Write(target.Path, (IStorable)stored, job);
    }
}
