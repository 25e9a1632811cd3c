using LmAdapt.Models;

namespace LmAdapt.Formats;

/// <summary>Reads and writes models in every format.</summary>
public static class ModelFile
{
    /// <summary>Reads a model's file, compressed or not, or a recogniser's folder. The content tells the format.</summary>
    public static LanguageModel Read(string path, Job job) => Read(new ModelSource(path, job), job);

    /// <summary>
    /// Reads a model whose file lacks its words: <paramref name="wordFile"/> is Kaldi's <c>words.txt</c>, or a list for KenLM.
    /// </summary>
    public static LanguageModel Read(string path, string wordFile, Job job) =>
        Read(new ModelSource(path, job) { WordFile = wordFile }, job);

    /// <summary>Writes the whole file or nothing. An ARPA file whose name ends in <c>.gz</c> is compressed.</summary>
    /// <param name="quantizeBits">
    /// For a binary model or a KenLM trie: the bits of each probability and back-off weight
    /// above the unigrams, or 0 to keep them exact.
    /// </param>
    public static void Write(string path, LanguageModel model, ModelFormat format, Job job, int quantizeBits = 0) =>
        Write(model, new ModelTarget(path) { QuantizeBits = quantizeBits }, Named(format), job);

    /// <summary>
    /// Writes a model with the format, options, word ids and other files of <paramref name="original"/>, which is only read.
    /// </summary>
    public static void WriteLike(string path, LanguageModel model, string original, Job job)
    {
        var target = new ModelTarget(path) { Like = new(original, job) };
        Write(model, target, FormatChoice.For(target, null, job), job);
    }

    internal static LanguageModel Read(ModelSource source, Job job) => FormatOf(source).Read(source, job);

    internal static void Write(LanguageModel model, ModelTarget target, ModelFileFormat format, Job job)
    {
        FormatChoice.RequireOptionsApply(target, format);
        format.Write(model, target, job);
    }

    /// <summary>What a model's file would take in bytes, if it were written with these choices.</summary>
    internal static Func<BackoffModel, long> Sizer(ModelFormat? named, string? original, int quantizeBits, Job job)
    {
        var target = new ModelTarget("") { Like = original is null ? null : new(original, job), QuantizeBits = quantizeBits };
        ModelFileFormat format = FormatChoice.WithoutPath(target, named);
        return model => format.SizeOf(model, target, job);
    }

    /// <summary>The models at a path: a file, a folder that is one model, or else each file of the folder.</summary>
    internal static IReadOnlyList<string> Find(string path) =>
        Directory.Exists(path) && IsBinaryModel(path, new Job()) ? [path] : InputPath.Files(path);

    /// <summary>Whether a file or folder is in one of the formats other than ARPA.</summary>
    internal static bool IsBinaryModel(string path, Job job)
    {
        var source = new ModelSource(path, job);
        return ModelFormats.All.Any(format => format is not ArpaFormat && format.Recognizes(source));
    }

    internal static ModelFileFormat Named(ModelFormat name) => ModelFormats.All.FirstOrDefault(format => format.Name == name)
        ?? throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such model format.");

    /// <summary>Binary for a name that ends in <c>.lmb</c>, and otherwise ARPA.</summary>
    internal static ModelFormat FormatOf(string path) =>
        path.EndsWith(".lmb", StringComparison.OrdinalIgnoreCase) ? ModelFormat.Binary : ModelFormat.Arpa;

    internal static ModelFileFormat FormatOf(ModelSource source) =>
        ModelFormats.All.FirstOrDefault(format => format.Recognizes(source))
        ?? throw new LmAdaptException(
            "ReadFailed", "This folder is no Vosk, Kaldi or pyctcdecode model. Give the model's file.", source.Path);
}
