using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Finds the words for a file of labels, where Kaldi and Vosk would.</summary>
internal static class WordLists
{
    /// <summary>The table inside the file, or else the one that the user named, or else that of the file's folder or graph.</summary>
    public static SymbolTable For(ModelSource source, SymbolTable? own, Job job)
    {
        SymbolTable? named = source.WordFile is null ? null : Read(source.WordFile, job);
        if (own is not null && named is not null && !named.Covers(own))
        {
            job.Warn($"{source.Path}: The file holds its own words, and those were used. {named.Path} numbers them differently.");
        }

        return own ?? named ?? Near(source.Path, job) ?? throw new LmAdaptException(
            "VocabularyNeeded",
            "The file holds only the numbers of its words. Put its words.txt beside it, or give the path of that file as "
            + "-Vocabulary to Import-LanguageModel or Export-LanguageModel.",
            source.Path);
    }

    /// <summary>Reads a <c>words.txt</c>, the table inside an FST, or the words of a Kaldi or Vosk folder.</summary>
    public static SymbolTable Read(string path, Job job)
    {
        var source = new ModelSource(path, job);
        if (!source.IsFolder && !FstHeader.Recognizes(source.Head)) return SymbolTable.ReadText(path, job);
        SymbolTable? found = source.IsFolder ? OfGraph(Path.Combine(path, "graph"), job) ?? OfGraph(path, job) : Embedded(path, job);
        return found ?? throw new LmAdaptException("VocabularyNeeded", "No word list is in here. Give the path of a words.txt.", path);
    }

    /// <summary>The words for a new file that has no original: those named, those beside it, or else a new numbering.</summary>
    public static SymbolTable ForNew(ModelTarget target, LanguageModel model, Job job)
    {
        if (target.WordFile is not null) return Read(target.WordFile, job);
        SymbolTable? near = Near(target.Path, job);
        if (near is not null) Guess.Safe(job, target.Path, $"The words are numbered as in {near.Path}.");
        return near ?? SymbolTable.Numbering(model.Vocabulary);
    }

    /// <summary>Sees to it that a new file of labels can be read again, without ever replacing a <c>words.txt</c>.</summary>
    public static void PutBeside(string path, SymbolTable words, Job job)
    {
        string beside = Path.Combine(FolderOf(path), SymbolTable.FileName);
        SymbolTable? near = Near(path, job);
        if (near is null)
        {
            words.WriteText(beside, job);
            job.Detail($"{beside}: The numbers of the words were written beside the model.");
        }
        else if (!near.Covers(words))
        {
            job.Warn($"{path}: The words are numbered as in {words.Path}, and not as in {near.Path}. Keep the file with the former.");
        }
    }

    /// <summary>The words that belong to a file in this place, if any do.</summary>
    public static SymbolTable? Near(string path, Job job)
    {
        string folder = FolderOf(path);
        SymbolTable? found = OfGraph(folder, job);
        if (found is not null || Path.GetFileName(folder) != KaldiFolder.RescoringFolder) return found;
        string model = FolderOf(folder);
        return OfGraph(Path.Combine(model, "graph"), job) ?? OfGraph(model, job);
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) ?? path;

    // Vosk prefers the table inside a graph to words.txt, which may still have the numbers from before look-ahead.
    private static SymbolTable? OfGraph(string folder, Job job)
    {
        string list = Path.Combine(folder, SymbolTable.FileName);
        SymbolTable? embedded = Embedded(Path.Combine(folder, KaldiFolder.WholeGraph), job);
        bool usesLookAhead = File.Exists(Path.Combine(folder, KaldiFolder.LexiconGraph));
        if (usesLookAhead) embedded ??= Embedded(Path.Combine(folder, KaldiFolder.Grammar), job);
        return embedded ?? (File.Exists(list) ? SymbolTable.ReadText(list, job) : null);
    }

    /// <summary>The table inside a file, if that is an FST and has one.</summary>
    public static SymbolTable? Embedded(string path, Job job)
    {
        if (!File.Exists(path)) return null;
        var source = new ModelSource(path, job);
        if (!FstHeader.Recognizes(source.Head)) return null;
        using var input = new BinaryInput(source, job);
        return FstHeader.Read(input, job).Words;
    }
}
