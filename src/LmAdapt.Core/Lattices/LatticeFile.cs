using LmAdapt.Formats;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Opens lattices and N-best lists, told apart by their content.</summary>
internal static class LatticeFile
{
    private static readonly string[] Extensions =
        [".gz", ".bz2", ".xz", ".zst", ".lat", ".slf", ".htk", ".lattice", ".hyp", ".nbest", ".txt"];

    public static Lattice[] ReadAll(IEnumerable<string> paths, LatticeReadOptions options, Job job)
    {
        string[] files = [.. paths.SelectMany(FilesOf)];
        var lattices = new Lattice[files.Length][];
        var reading = new Job { Threads = 1, Cancellation = job.Cancellation, OnWarning = job.Warn };
        job.For(files.Length, index =>
        {
            job.Progress("Reading lattices", (double)index / files.Length);
            lattices[index] = ReadEach(files[index], options, files.Length == 1 ? job : reading);
        });
        return [.. lattices.SelectMany(ofFile => ofFile)];
    }

    /// <summary>The lattice of a file that holds one, as all but Kaldi's archives do.</summary>
    public static Lattice Read(string path, LatticeReadOptions options, Job job) => ReadEach(path, options, job).Single();

    private static Lattice[] ReadEach(string path, LatticeReadOptions options, Job job)
    {
        IEnumerable<Lattice> lattices = Parse(path, options, job);
        if (options.FirstPassModel is not { } firstPass) return [.. lattices];
        return [.. lattices.Select(lattice => new FirstPassSubtraction(lattice, firstPass, path, options).Apply(job))];
    }

    // Kaldi's word list would pass for an N-best list.
    private static IEnumerable<string> FilesOf(string path) =>
        InputPath.Files(path).Where(file => file == path || Path.GetFileName(file) != SymbolTable.FileName);

    private static IEnumerable<Lattice> Parse(string path, LatticeReadOptions options, Job job)
    {
        if (StoreFile.Recognizes(path)) return [StoreFile.Read<Lattice>(path, "a lattice", job)];
        var source = new ModelSource(path, job);
        return KaldiBinaryLattices.Recognizes(source.Head) ? KaldiBinaryLattices.Read(source, options, job) : ParseText(path, options, job);
    }

    private static IEnumerable<Lattice> ParseText(string path, LatticeReadOptions options, Job job)
    {
        using IEnumerator<TextBlock> blocks = InputFile.ReadBlocks(path, options.Encoding, job, importer: "Import-Lattice").GetEnumerator();
        if (!blocks.MoveNext())
        {
            yield return NBestReader.Read([], IdOf(path), path, options);
        }
        else if (SlfReader.Recognizes(blocks.Current.Bytes))
        {
            yield return SlfReader.Read(Rest(blocks), IdOf(path), path, options);
        }
        else if (KaldiTextLattices.Recognizes(blocks.Current.Bytes))
        {
            foreach (Lattice lattice in KaldiTextLattices.Read(TextBlock.Lines(Rest(blocks)), path, options, job)) yield return lattice;
        }
        else
        {
            yield return NBestReader.Read(TextBlock.Lines(Rest(blocks)), IdOf(path), path, options);
        }
    }

    // The current block and those after it.
    private static IEnumerable<TextBlock> Rest(IEnumerator<TextBlock> blocks)
    {
        do
        {
            yield return blocks.Current;
        }
        while (blocks.MoveNext());
    }

    // Ids may hold dots, so only known extensions go.
    private static string IdOf(string path)
    {
        string name = Path.GetFileName(path);
        while (Extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)) name = Path.GetFileNameWithoutExtension(name);
        return name;
    }
}
