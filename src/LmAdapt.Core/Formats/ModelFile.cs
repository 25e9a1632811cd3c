using System.Text;
using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Formats;

public enum ModelFormat
{
    /// <summary>The text format of decoders. It holds one back-off model, to seven decimals.</summary>
    Arpa,

    /// <summary>LmAdapt's own: any model, without loss, ready to be mapped into memory.</summary>
    Binary,
}

/// <summary>Reads and writes models.</summary>
public static class ModelFile
{
    private const string Sphinx = "This is a Sphinx binary. Convert it with: sphinx_lm_convert -i <file> -o model.arpa -ofmt arpa";
    private const string CompileLm = "with: compile-lm --text=yes <file> model.arpa";

    // How other toolkits' files start, and the cure.
    private static readonly (string Start, string Message)[] Foreign =
    [
        ("mmap lm http", "This is a KenLM binary, which cannot be converted back. Use the ARPA file that build_binary was given."),
        ("Trie Language Model", Sphinx),
        ("\u0011\0\0\0Darpa Trigram LM", Sphinx),
        ("\0\0\0\u0011Darpa Trigram LM", Sphinx),
        ("blmt", "This is an IRSTLM binary. Convert it " + CompileLm),
        ("Qblmt", "This is a quantised IRSTLM binary. Convert the unquantised model " + CompileLm),
        ("iARPA", "This is IRSTLM's iARPA, whose numbers are not final probabilities. Convert it " + CompileLm),
        ("qARPA", "This is IRSTLM's quantised qARPA. Convert the unquantised model " + CompileLm),
    ];

    /// <summary>Reads an ARPA file, compressed or not, or opens a binary model. The content tells which.</summary>
    public static LanguageModel Read(string path, Job job)
    {
        if (StoreFile.Recognizes(path)) return StoreFile.Read<LanguageModel>(path, "a language model", job);
        string start = Start(path, job).TrimStart();
        foreach ((string mark, string message) in Foreign)
        {
            if (start.StartsWith(mark, StringComparison.Ordinal)) throw new LmAdaptException("ForeignModel", message, path);
        }

        return new ArpaReader(path, job).Read();
    }

    /// <summary>Writes the whole file or nothing. An ARPA file whose name ends in <c>.gz</c> is compressed.</summary>
    /// <param name="quantizeBits">For a binary model: the bits of each probability and back-off weight above the unigrams, or 0 to keep them exact.</param>
    public static void Write(string path, LanguageModel model, ModelFormat format, Job job, int quantizeBits = 0)
    {
        if (format == ModelFormat.Binary)
        {
            StoreFile.Write(path, (IStorable)(quantizeBits > 0 ? model.ToBackoff(job).Quantize(quantizeBits, job) : model), job);
            return;
        }

        if (quantizeBits > 0) throw new LmAdaptException("InvalidQuantization", "Only a binary model can be quantised. Use -Format Binary.");
        BackoffModel backoff = model.ToBackoff(job);
        AtomicFile.Write(path, job, stream => ArpaWriter.Write(backoff, stream, job));
    }

    /// <summary>The format that a name suggests: binary for <c>.lmb</c>, and otherwise ARPA.</summary>
    internal static ModelFormat FormatOf(string path) => path.EndsWith(".lmb", StringComparison.OrdinalIgnoreCase) ? ModelFormat.Binary : ModelFormat.Arpa;

    // The first bytes as they are, or after decompression: iARPA usually comes gzipped.
    private static string Start(string path, Job job)
    {
        var bytes = new byte[64];
        using FileStream file = InputPath.OpenRead(path);
        int length = file.Read(bytes, 0, bytes.Length);
        if (bytes[0] != 0x1F) return Encoding.ASCII.GetString(bytes, 0, length);
        using TextBlock? block = InputFile.ReadBlocks(path, null, job.Quiet(), assumeLatin1: true).FirstOrDefault();
        return block is null ? "" : Encoding.ASCII.GetString(block.Buffer, 0, Math.Min(bytes.Length, block.Length));
    }
}
