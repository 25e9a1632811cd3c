using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// A Vosk model or a Kaldi folder. Writing copies the original, and replaces the one file that can be replaced safely.
/// </summary>
internal sealed class KaldiFolderFormat : ModelFileFormat
{
    // Kaldi keeps compositions with the old G.fst here, and goes by time stamps in using them again.
    private const string KaldiCache = "tmp/";

    public override ModelFormat? Name => null;

    public override string Title => "a Vosk or Kaldi folder";

    /// <summary>For a folder, the file with the model that its decoder's lattices hold; any other path as it is.</summary>
    public static string FirstPassModel(string path, Job job)
    {
        if (!Directory.Exists(path) || KaldiFolder.Find(path) is not { } folder) return path;
        string file = folder.FirstPassModel ?? folder.Model ?? throw folder.NoModel();
        if (file != folder.Model)
        {
            Guess.Aloud(job, path, $"The lattices' model was taken to be {file}.", $"If they were rescored, give {folder.Model} itself.");
        }

        return folder.PathOf(file);
    }

    public override bool Recognizes(ModelSource source) => source.IsFolder && KaldiFolder.Find(source.Path) is not null;

    public override LanguageModel Read(ModelSource source, Job job)
    {
        KaldiFolder folder = KaldiFolder.Find(source.Path)!;
        string file = folder.Model ?? throw folder.NoModel();
        job.Detail($"{folder.Root}: The model is read from {file}.");
        var model = new ModelSource(folder.PathOf(file), job) { WordFile = source.WordFile };
        ModelFileFormat format = KaldiFolder.IsConstArpa(file) ? new ConstArpaFormat() : new FstFormat();
        return format.Read(model, job).ToBackoff(job).Named(new DirectoryInfo(folder.Root).Name);
    }

    public override void Write(LanguageModel model, ModelTarget target, Job job)
    {
        KaldiFolder original = KaldiFolder.Find(target.Like!.Path)!;
        string file = original.Replaceable ?? throw original.NoModel();

        // Vosk would load an HCLG.fst in preference to the new file, and that has the old model in it.
        string? staleGraph = KaldiFolder.IsConstArpa(file) ? null : original.CompiledGraph;
        ModelFolder.Write(
            target with { Like = new ModelSource(original.Root, job) },
            job,
            staging => WriteModel(model, original, file, staging, target, job),
            leaveOut: other => other == staleGraph || (original.IsLang && other.StartsWith(KaldiCache, StringComparison.Ordinal)));

        if (staleGraph is not null) job.Warn($"{target.Path}: {staleGraph} was not copied, since the old model is compiled into it.");
        if (KaldiFolder.IsConstArpa(file) && (original.CompiledGraph ?? original.FirstPassModel) is { } firstPass)
        {
            job.Warn($"{target.Path}: The model was written to {file}, for rescoring. The first pass still uses the old model in "
                + $"{firstPass}, so words that it does not consider cannot be recovered.");
        }
    }

    private static void WriteModel(LanguageModel model, KaldiFolder original, string file, string staging, ModelTarget target, Job job)
    {
        string old = original.PathOf(file);
        string path = Path.GetFullPath(Path.Combine(staging, file));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        if (KaldiFolder.IsConstArpa(file))
        {
            (SymbolTable words, int unknown) = original.Has(file)
                ? ConstArpaFormat.LabelsOf(old, target.WordFile, job)
                : (FstLayout.Of(original.PathOf(original.Model!), target.WordFile, job).Words, SymbolTable.NoLabel);
            ConstArpaFormat.Write(model, words, unknown, path, target.Path, job);
            return;
        }

        FstLayout layout = original.Has(file)
            ? FstLayout.Of(old, target.WordFile, job)
            : FstLayout.ForKaldi(WordLists.Read(target.WordFile ?? original.Root, job), job);
        layout.Write(model, path, target.Path, job);
    }
}
