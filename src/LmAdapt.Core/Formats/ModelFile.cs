using LmAdapt.Models;

namespace LmAdapt.Formats;

/// <summary>Reads and writes models in every format.</summary>
public static class ModelFile
{
    /// <summary>Reads a model's file, compressed or not, or a recogniser's folder. The content tells the format.</summary>
    public static LanguageModel Read(string path, Job job) => Read(new ModelSource(path, job), job);

    /// <summary>Reads a model whose file lacks its words: <paramref name="wordFile"/> is Kaldi's <c>words.txt</c>, or a list for KenLM.</summary>
    public static LanguageModel Read(string path, string wordFile, Job job) => Read(new ModelSource(path, job) { WordFile = wordFile }, job);

    /// <summary>Writes the whole file or nothing. An ARPA file whose name ends in <c>.gz</c> is compressed.</summary>
    /// <param name="quantizeBits">
    /// For a binary model or a KenLM trie: the bits of each probability and back-off weight above the unigrams, or 0 to keep them exact.
    /// </param>
    public static void Write(string path, LanguageModel model, ModelFormat format, Job job, int quantizeBits = 0) =>
        Write(model, new ModelTarget(path) { QuantizeBits = quantizeBits }, Named(format), job);

    /// <summary>Writes a model with the format, options, word ids and other files of <paramref name="original"/>, which is only read.</summary>
    public static void WriteLike(string path, LanguageModel model, string original, Job job)
    {
        var target = new ModelTarget(path) { Like = new(original, job) };
        Write(model, target, Choose(target, null, job), job);
    }

    internal static LanguageModel Read(ModelSource source, Job job) => FormatOf(source).Read(source, job);

    internal static void Write(LanguageModel model, ModelTarget target, ModelFileFormat format, Job job)
    {
        RequireQuantizable(target, format);
        format.Write(model, target, job);
    }

    /// <summary>The format to write: the original's, or the one named, or the one that the target's name suggests.</summary>
    internal static ModelFileFormat Choose(ModelTarget target, ModelFormat? named, Job job)
    {
        ModelFileFormat? suggested = ModelFormats.All.FirstOrDefault(format => format.Endings.Any(ending => EndsIn(target.Path, ending)));
        ModelFileFormat chosen = Requested(target, named) ?? suggested ?? Unsuggested(target, job);
        RequireQuantizable(target, chosen);
        if (suggested is null || suggested == chosen || chosen.Endings.Any(ending => EndsIn(target.Path, ending))) return chosen;

        // Gr.fst and G.fst share an ending, so only the two that are told apart by name alone can be contradicted.
        if (suggested.Name is not (ModelFormat.Arpa or ModelFormat.Binary)) return chosen;
        string clash = $"The name suggests {suggested.Title}, but the content is {chosen.Title}.";
        if (named is null) throw new LmAdaptException("MisleadingName", $"{clash} Choose a name with another ending.", target.Path);
        job.Warn($"{target.Path}: {clash} Other programs may go by the name.");
        return chosen;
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
    internal static ModelFormat FormatOf(string path) => EndsIn(path, ".lmb") ? ModelFormat.Binary : ModelFormat.Arpa;

    internal static ModelFileFormat FormatOf(ModelSource source) => ModelFormats.All.FirstOrDefault(format => format.Recognizes(source))
        ?? throw new LmAdaptException("ReadFailed", "This folder is no Vosk, Kaldi or pyctcdecode model. Give the model's file.", source.Path);

    private static ModelFileFormat? Requested(ModelTarget target, ModelFormat? named)
    {
        if (target.Like is null) return named is null ? null : Named(named.Value);
        OriginalGuard.RequireApart(target.Path, target.Like.Path);
        ModelFileFormat format = FormatOf(target.Like);
        if (named is null || named == format.Name || Named(named.Value).Recognizes(target.Like)) return format;
        throw new LmAdaptException(
            "FormatConflict", $"The original is {format.Title}, but -Format asks for {named}. Leave out -Format or -Like.", target.Like.Path);
    }

    // Several toolkits call their binaries .bin, and each of them also loads an ARPA file of that name.
    private static ModelFileFormat Unsuggested(ModelTarget target, Job job)
    {
        if (target.QuantizeBits > 0) return Named(ModelFormat.Binary);
        if (EndsIn(target.Path, ".bin") || EndsIn(target.Path, ".binary") || EndsIn(target.Path, ".klm"))
        {
            job.Warn($"{target.Path}: The model is written as ARPA text. For a binary, give -Like, or -Format KenLMTrie or Sphinx.");
        }

        return Named(ModelFormat.Arpa);
    }

    private static void RequireQuantizable(ModelTarget target, ModelFileFormat format)
    {
        if (target.QuantizeBits == 0 || format.CanQuantize) return;
        throw new LmAdaptException(
            "InvalidQuantization",
            $"The model would be {format.Title}, which takes no -QuantizeBits. Leave that out, or write a .lmb file or -Format KenLMTrie.",
            target.Path);
    }

    private static bool EndsIn(string path, string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
}
