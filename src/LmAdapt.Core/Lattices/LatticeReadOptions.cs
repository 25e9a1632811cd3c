using System.Text;
using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Speech;

internal sealed record LatticeReadOptions
{
    public static LatticeReadOptions Default { get; } = new();

    public Encoding? Encoding { get; init; }

    /// <summary>The base of the file's logarithms, where the file or its format's custom is wrong.</summary>
    public double? LogBase { get; init; }

    /// <summary>Tokens that are no words, beside the usual markers and silences.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>
    /// Whether <c>UTTERANCE=</c> names the lattice. Tools fill it with paths or constants, so the file's name is the default.
    /// </summary>
    public bool IdFromHeader { get; init; }

    /// <summary>The words for the numbers in Kaldi's lattices.</summary>
    public SymbolTable? Words { get; init; }

    /// <summary>The model that made the lattices, to be taken out of their LM scores.</summary>
    public LanguageModel? FirstPassModel { get; init; }

    /// <summary>The seconds of one frame in Kaldi's lattices, if those are aligned to their words.</summary>
    public double? FrameShift { get; init; }

    /// <summary>
    /// The same options with a first pass's model from a file or folder, and with its words unless others were given.
    /// </summary>
    public LatticeReadOptions WithFirstPass(string path, Job job)
    {
        string file = KaldiFolderFormat.FirstPassModel(path, job);
        LanguageModel model = ModelFile.Read(new ModelSource(file, job) { WordFile = Words?.Path }, job);
        return this with { FirstPassModel = model, Words = Words ?? WordLists.Embedded(file, job) ?? WordLists.Near(file, job) };
    }
}
