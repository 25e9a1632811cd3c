using LmAdapt.Models;

namespace LmAdapt.Formats;

/// <summary>Vosk's Gr.fst, which is usually of the <c>ngram</c> type.</summary>
internal sealed class VoskFormat : ModelFileFormat
{
    public override ModelFormat? Name => ModelFormat.Vosk;

    public override string Title => "a Vosk Gr.fst";

    public override IReadOnlyList<string> Endings => ["/" + KaldiFolder.Grammar, "\\" + KaldiFolder.Grammar];

    // A folder is read and written by KaldiFolderFormat, but -Format Vosk does not contradict it.
    public override bool Recognizes(ModelSource source)
    {
        if (source.IsFolder) return KaldiFolder.Find(source.Path) is { IsLang: false };
        bool isNamedSo = Path.GetFileName(source.Path) == KaldiFolder.Grammar;
        return FstHeader.IsNGramType(source.Head) || (isNamedSo && FstHeader.Recognizes(source.Head));
    }

    public override LanguageModel Read(ModelSource source, Job job) => FstLayout.Read(source, job).Model;

    public override void Write(LanguageModel model, ModelTarget target, Job job)
    {
        FstLayout layout = Layout(model, target, job);
        layout.Write(model, target.Path, target.Path, job);
        if (layout.Header.OutputSymbols is null) WordLists.PutBeside(target.Path, layout.Words, job);
    }

    // Vosk says fluent nonsense if the labels are not those of its HCLr.fst, and only the Gr.fst beside that is sure to have them.
    private static FstLayout Layout(LanguageModel model, ModelTarget target, Job job)
    {
        if (target.Like is not null) return FstLayout.Of(target.Like.Path, target.WordFile, job);
        string folder = Path.GetDirectoryName(Path.GetFullPath(target.Path))!;
        string grammar = Path.Combine(folder, KaldiFolder.Grammar);
        bool isInGraph = File.Exists(Path.Combine(folder, KaldiFolder.LexiconGraph)) && File.Exists(grammar);
        if (isInGraph) return FstLayout.Of(grammar, target.WordFile, job);

        SymbolTable words = WordLists.ForNew(target, model, job);
        if (target.WordFile is null)
        {
            string numbering = words.Path is null ? "anew" : $"as in {words.Path}";
            job.Warn($"{target.Path}: The words are numbered {numbering}, so the file fits only an HCLr.fst with those numbers. "
                + "For a Vosk model that you have, give its folder as -Like.");
        }

        return FstLayout.ForVosk(words);
    }
}
