using LmAdapt.Models;

namespace LmAdapt.Formats;

/// <summary>Kaldi's G.fst: an FST of the <c>vector</c> or <c>const</c> type. Other types come here too, to be named.</summary>
internal sealed class FstFormat : ModelFileFormat
{
    public override ModelFormat? Name => ModelFormat.KaldiFst;

    public override string Title => "a Kaldi G.fst";

    public override IReadOnlyList<string> Endings => [".fst"];

    public override bool Recognizes(ModelSource source) =>
        source.IsFolder ? KaldiFolder.Find(source.Path)?.Replaceable == KaldiFolder.LangGrammar : FstHeader.Recognizes(source.Head);

    public override LanguageModel Read(ModelSource source, Job job) => FstLayout.Read(source, job).Model;

    public override void Write(LanguageModel model, ModelTarget target, Job job)
    {
        FstLayout layout = target.Like is null
            ? FstLayout.ForKaldi(WordLists.ForNew(target, model, job), job)
            : FstLayout.Of(target.Like.Path, target.WordFile, job);
        layout.Write(model, target.Path, target.Path, job);
        if (layout.Header.OutputSymbols is null) WordLists.PutBeside(target.Path, layout.Words, job);
    }
}
