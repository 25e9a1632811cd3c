using System.Text;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Speech;

internal sealed record LatticeReadOptions
{
    public static LatticeReadOptions Default { get; } = new();

    public Encoding? Encoding { get; init; }

    /// <summary>The base of the file's logarithms, where the file or its format's custom is wrong.</summary>
    public double? LogBase { get; init; }

    /// <summary>Tokens that are no words, beside the usual markers and silences.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>Whether <c>UTTERANCE=</c> names the lattice. Tools fill it with paths or constants, so the file's name is the default.</summary>
    public bool IdFromHeader { get; init; }
}

/// <summary>Opens lattices and N-best lists, told apart by their content.</summary>
internal static class LatticeFile
{
    private static readonly string[] Extensions = [".gz", ".bz2", ".xz", ".zst", ".lat", ".slf", ".htk", ".lattice", ".hyp", ".nbest", ".txt"];

    public static Lattice[] ReadAll(IEnumerable<string> paths, LatticeReadOptions options, Job job)
    {
        string[] files = [.. paths.SelectMany(InputPath.Files)];
        var lattices = new Lattice[files.Length];
        var reading = new Job { Threads = 1, Cancellation = job.Cancellation, OnWarning = job.Warn };
        job.For(files.Length, index =>
        {
            job.Progress("Reading lattices", (double)index / files.Length);
            lattices[index] = Read(files[index], options, reading);
        });
        return lattices;
    }

    public static Lattice Read(string path, LatticeReadOptions options, Job job)
    {
        if (StoreFile.Recognizes(path)) return StoreFile.Read<Lattice>(path, "a lattice", job);
        SlfReader? slf = null;
        var list = new List<TextLine>();
        foreach (TextBlock block in InputFile.ReadBlocks(path, options.Encoding, job))
        {
            using (block)
            {
                if (slf is null && list.Count == 0 && IsSlf(block.Bytes)) slf = new(path, options);
                if (slf is null) list.AddRange(TextBlock.Lines([block]));
                else slf.Add(block);
            }
        }

        return slf?.Finish(IdOf(path)) ?? NBestReader.Read(list, IdOf(path), path, options);
    }

    private static bool IsSlf(ReadOnlySpan<byte> text)
    {
        while (!text.IsEmpty && text[0] <= ' ') text = text.Slice(1);
        return !text.IsEmpty && (text[0] == '#' || text[text.IndexOfAny(" \t\n="u8)] == '=');
    }

    // Ids may hold dots, so only known extensions go.
    private static string IdOf(string path)
    {
        string name = Path.GetFileName(path);
        while (Extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)) name = Path.GetFileNameWithoutExtension(name);
        return name;
    }
}
