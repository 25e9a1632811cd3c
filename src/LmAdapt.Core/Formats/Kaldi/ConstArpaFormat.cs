using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Kaldi's G.carpa, with which Kaldi and Vosk rescore their lattices.</summary>
internal sealed class ConstArpaFormat : ModelFileFormat
{
    public override ModelFormat? Name => ModelFormat.KaldiConstArpa;

    public override string Title => "a Kaldi G.carpa";

    public override IReadOnlyList<string> Endings => [".carpa"];

    /// <summary>The words of an original, checked against its header, and the label that it has for unknown words.</summary>
    public static (SymbolTable Words, int Unknown) LabelsOf(string original, string? wordFile, Job job)
    {
        var source = new ModelSource(original, job) { WordFile = wordFile };
        using var input = new BinaryInput(source, job);
        ConstArpaHeader header = ConstArpaHeader.Read(input);
        SymbolTable words = WordLists.For(source, null, job);
        header.RequireMarkersOf(words, original);
        return (words, header.Unknown);
    }

    /// <param name="unknown">The label to score in place of words that the model lacks, if the model has that label.</param>
    /// <param name="shownPath">What messages call the file, which may be written in a temporary place.</param>
    public static void Write(LanguageModel model, SymbolTable words, int unknown, string path, string shownPath, Job job)
    {
        WordLabels labels = WordLabels.Fit(model, words.Words, shownPath, job).WithSuffixes(job);
        HashSet<int> used = [.. Enumerable.Range(0, labels.Model.Vocabulary.Size).Select(word => labels[word])];
        int[] candidates = [unknown, labels[Vocabulary.Unknown], .. WordLabels.UnknownWords.Select(words.LabelOf)];
        int usedUnknown = candidates.Where(label => label > 0 && used.Contains(label)).DefaultIfEmpty(SymbolTable.NoLabel).First();
        var header = new ConstArpaHeader(Marker("<s>"), Marker("</s>"), usedUnknown, model.Order);
        using var states = new ConstArpaWriter(labels, header, job);
        AtomicFile.Write(path, job, stream =>
        {
            using var writer = new BinaryWriter(stream, Utf8Text.Encoding, leaveOpen: true);
            states.Write(writer);
        });

        int Marker(string marker)
        {
            int label = words.LabelOf(marker);
            if (label > 0 && words.WordOf(label) == marker) return label;
            throw new LmAdaptException(
                "InvalidWordList", $"G.carpa needs a number of its own for {marker}. Give the words.txt of a lang folder.", words.Path);
        }
    }

    public override bool Recognizes(ModelSource source) => source.IsFolder
        ? KaldiFolder.Find(source.Path)?.Replaceable is { } file && KaldiFolder.IsConstArpa(file)
        : ConstArpaHeader.Recognizes(source.Head);

    public override LanguageModel Read(ModelSource source, Job job)
    {
        using var input = new BinaryInput(source, job);
        using var reader = new ConstArpaReader(input, job);
        return reader.Read(WordLists.For(source, null, job));
    }

    public override void Write(LanguageModel model, ModelTarget target, Job job)
    {
        (SymbolTable words, int unknown) = target.Like is null
            ? (WordLists.ForNew(target, model, job), SymbolTable.NoLabel)
            : LabelsOf(target.Like.Path, target.WordFile, job);
        Write(model, words, unknown, target.Path, target.Path, job);
        WordLists.PutBeside(target.Path, words, job);
    }
}
