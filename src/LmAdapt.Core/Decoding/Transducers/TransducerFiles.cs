using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>The files of a transducer in sherpa-onnx's layout: three networks, named for their parts, and the tokens.</summary>
internal sealed record TransducerFiles(string Encoder, string Predictor, string Joiner, string Tokens)
{
    private const string TokensName = "tokens.txt";
    private const string Layout = "A transducer's folder holds encoder*.onnx, decoder*.onnx, joiner*.onnx and tokens.txt.";

    /// <summary>Whether a folder is meant as a neural model, even if a part is missing.</summary>
    public static bool IsFolder(string path) =>
        Directory.Exists(path) && (Networks(path).Length > 0 || File.Exists(Path.Combine(path, TokensName)));

    public static TransducerFiles Find(string folder, Job job)
    {
        if (File.Exists(folder)) throw Incomplete($"This is a file. Give the model's folder, unpacked. {Layout}", folder);
        if (!Directory.Exists(folder)) throw InputPath.NotFound(folder);
        string[] networks = Networks(folder);
        if (networks.Length > 0 && !networks.Any(path => HasPart(path, "encoder") || HasPart(path, "joiner") || HasPart(path, "decoder")))
        {
            throw Unsupported($"The folder holds {Path.GetFileName(networks[0])}, which is no part of a transducer.", folder);
        }

        string tokens = Path.Combine(folder, TokensName);
        var files = new TransducerFiles(Choose("encoder"), Choose("decoder"), Choose("joiner"), tokens);
        return File.Exists(tokens) ? files : throw Incomplete($"The folder lacks {TokensName}. Copy it from the model's download.", folder);

        string Choose(string part)
        {
            // Downloads often hold each network twice. The 8-bit encoder is much faster; the small networks are better left exact.
            string[] choices = [.. networks.Where(path => HasPart(path, part)).OrderBy(path => HasPart(path, "int8") != (part == "encoder"))];
            if (choices.Length == 0)
            {
                string others = part == "joiner" ? " A model that has none, such as Whisper or Paraformer, cannot be run." : "";
                throw Incomplete($"The folder lacks the {part} network. {Layout} Copy it from the model's download.{others}", folder);
            }

            if (choices.Length > 1) job.Detail($"{folder}: Of {choices.Length} {part} networks, {Path.GetFileName(choices[0])} is used.");
            if (choices.Count(path => HasPart(path, "int8") == HasPart(choices[0], "int8")) > 1)
            {
                string guess = $"There are several versions of the {part}, and this one was taken.";
                Guess.Aloud(job, choices[0], guess, "To choose, keep only one version of each network in the folder.");
            }

            return choices[0];
        }
    }

    public static LmAdaptException Unsupported(string reason, string path) => new(
        "UnsupportedAcousticModel",
        $"{reason} The built-in decoder runs icefall's transducers, such as Zipformer, in sherpa-onnx's layout. "
        + "Use one of those, or save a CTC model's scores and give them to Invoke-CtcDecoding.",
        path);

    private static LmAdaptException Incomplete(string message, string path) => new("IncompleteAcousticModel", message, path);

    private static bool HasPart(string path, string part) => Path.GetFileName(path).Contains(part, StringComparison.OrdinalIgnoreCase);

    private static string[] Networks(string folder) => [.. Directory.EnumerateFiles(folder)
        .Where(path => path.EndsWith(".onnx", StringComparison.OrdinalIgnoreCase) && Path.GetFileName(path)[0] != '.')
        .OrderBy(path => path, StringComparer.Ordinal)];
}
