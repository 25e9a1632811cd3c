using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// The folder that pyctcdecode saves, and that Wav2Vec2ProcessorWithLM keeps beside its acoustic model: <c>alphabet.json</c>,
/// and in <c>language_model</c> exactly three files, which are the weights, the words and an ARPA or KenLM model.
/// </summary>
internal sealed class PyCtcDecodeFormat : ModelFileFormat
{
    private const string ModelFolderName = "language_model";
    private const string WeightsName = "attrs.json", WordsName = "unigrams.txt", NewModelName = "model.bin";

    // pyctcdecode's own defaults.
    private const string Weights = """{"alpha": 0.5, "beta": 1.5, "unk_score_offset": -10.0, "score_boundary": true}""";

    private static readonly string[] ModelEndings = [".arpa", ".bin", ".binary"];

    public override ModelFormat? Name => ModelFormat.PyCtcDecode;

    public override string Title => "a pyctcdecode folder";

    public override bool CanQuantize => true;

    public override bool Recognizes(ModelSource source) => source.IsFolder && InnerFolder(source.Path) is not null;

    public override LanguageModel Read(ModelSource source, Job job) => ModelFile.Read(InnerModel(source, job), job);

    public override void Write(LanguageModel model, ModelTarget target, Job job)
    {
        if (target.Like is { } original) WriteLike(model, original, target, job);
        else WriteNew(model, target, job);
    }

    /// <summary>The size of the language model's three files. The acoustic model beside them does not count.</summary>
    public override long SizeOf(BackoffModel model, ModelTarget target, Job job)
    {
        ModelSource? original = target.Like is null ? null : InnerModel(target.Like, job);
        long words = Words(model.Vocabulary).Sum(id => model.Vocabulary.Written(id).Length + 1L);
        return InnerFormat(original).SizeOf(model, target with { Like = original }, job) + words + Weights.Length + 1;
    }

    // The folder of the three files, relative to the given one, which may be that folder itself.
    private static string? InnerFolder(string folder) =>
        Array.Find([ModelFolderName, ""], inner => File.Exists(Path.Combine(folder, inner, WeightsName)));

    private static ModelSource InnerModel(ModelSource source, Job job)
    {
        string folder = Path.Combine(source.Path, InnerFolder(source.Path)!);
        string[] models = [.. Directory.GetFiles(folder).Where(IsModelName)];
        if (models.Length != 1)
        {
            throw new LmAdaptException(
                "OneModelExpected",
                $"pyctcdecode needs one file here that ends in .arpa, .bin or .binary, and there are {models.Length}. "
                + "Give the model's own file.",
                folder);
        }

        string words = Path.Combine(folder, WordsName);
        bool takesOwnWords = source.WordFile is null && source.Words is null && File.Exists(words);
        return new(models[0], job) { WordFile = takesOwnWords ? words : source.WordFile, Words = source.Words };
    }

    private static bool IsModelName(string path) =>
        ModelEndings.Contains(Path.GetExtension(path)) && Path.GetFileName(path)[0] != '.';

    private static ModelFileFormat InnerFormat(ModelSource? original) =>
        original is null ? ModelFile.Named(ModelFormat.KenLMTrie) : ModelFile.FormatOf(original);

    private static IEnumerable<int> Words(Vocabulary vocabulary) =>
        Enumerable.Range(Vocabulary.FirstWord, vocabulary.Size - Vocabulary.FirstWord);

    private static void WriteLike(LanguageModel model, ModelSource original, ModelTarget target, Job job)
    {
        ModelSource oldModel = InnerModel(original, job);
        string alphabet = target.WordFile ?? Path.Combine(original.Path, CtcAlphabet.FileName);
        ModelFolder.Write(target, job, staging =>
        {
            WriteModel(model, Path.Combine(staging, InnerFolder(original.Path)!), oldModel, target, job);
            if (target.WordFile is not null) CtcAlphabet.Read(alphabet, job).Write(staging, job);
        });
        if (File.Exists(alphabet)) CtcAlphabet.Read(alphabet, job).WarnOfUnspellable(model.Vocabulary, target.Path, job);
    }

    private static void WriteNew(LanguageModel model, ModelTarget target, Job job)
    {
        CtcAlphabet? alphabet = target.WordFile is null ? null : CtcAlphabet.Read(target.WordFile, job);
        ModelFolder.Write(target, job, staging =>
        {
            string inner = Path.Combine(staging, ModelFolderName);
            WriteModel(model, inner, null, target, job);
            AtomicFile.WriteText(Path.Combine(inner, WeightsName), job, writer => writer.WriteLine(Weights));
            alphabet?.Write(staging, job);
        });
        alphabet?.WarnOfUnspellable(model.Vocabulary, target.Path, job);
        if (alphabet is not null) return;
        job.Warn($"{target.Path}: Only {ModelFolderName} was written. The decoder also needs {CtcAlphabet.FileName}, "
            + "which depends on "
            + "the acoustic model: give -Vocabulary its vocab.json, or -Like a folder that has one.");
    }

    private static void WriteModel(LanguageModel model, string folder, ModelSource? original, ModelTarget target, Job job)
    {
        Directory.CreateDirectory(folder);
        string path = Path.Combine(folder, original is null ? NewModelName : Path.GetFileName(original.Path));
        ModelFile.Write(model, new(path) { Like = original, QuantizeBits = target.QuantizeBits }, InnerFormat(original), job);
        AtomicFile.WriteText(Path.Combine(folder, WordsName), job, writer =>
        {
            foreach (int id in Words(model.Vocabulary)) writer.WriteLine(model.Vocabulary.WrittenText(id));
        });
    }
}
