using System.Globalization;

namespace LmAdapt.Tests.Formats.Kaldi;

/// <summary>
/// Kaldi and libvosk, with the recognisers that <c>make-recognisers.sh</c> builds. <c>.ci/install-judges</c> installs them.
/// </summary>
public sealed class Judges : IDisposable
{
    private const int ToneCount = 5;
    private const int FramesPerTone = 8;

    private static readonly string? KaldiPrefix = Environment.GetEnvironmentVariable("LMADAPT_KALDI");
    private static readonly string? LibVosk = Environment.GetEnvironmentVariable("LMADAPT_LIBVOSK");

    private readonly TempFolder folder = new();
    private readonly Lazy<string> root;

    public Judges() => root = new(Build);

    /// <summary>A file or folder that the script built.</summary>
    public string this[string name] => Path.Combine(root.Value, name);

    /// <summary>Runs bash commands in a folder, with Kaldi on the path, and gives their output.</summary>
    public static string Run(TempFolder place, string commands)
    {
        string script = place.Write("commands.sh", $$"""
            set -euo pipefail
            export PATH='{{KaldiPrefix}}/bin':"$PATH" LD_LIBRARY_PATH='{{KaldiPrefix}}/lib/fst' OPENBLAS_NUM_THREADS=1 LC_ALL=C
            cd '{{place.Root}}'
            exec 3>&2 2> errors.log
            trap 'cat errors.log >&3' ERR
            {{commands}}
            """);
        return Outside.Run("bash", script).Trim();
    }

    /// <summary>What each Vosk model hears when some tones are played.</summary>
    public static string[] Hear(string tones, params string[] models) =>
        Outside.Run("python3", [Beside("hear.py"), LibVosk!, tones, .. models]).Trim().Split('\n');

    /// <summary>
    /// Frame scores for Kaldi's decoder, in which each utterance's tones follow one another with silence around them.
    /// </summary>
    public static string Scores(params int[][] utterances) => string.Concat(utterances.Select((tones, index) =>
    {
        const int Silence = ToneCount + 1;
        IEnumerable<int> phones = tones.SelectMany(tone => (int[])[tone, Silence]).Prepend(Silence);
        IEnumerable<string> rows = phones.Select(phone => string.Join(" ", Enumerable.Range(1, Silence).Select(pdf => pdf == phone ? "0" : "-200")));
        return $"talk-{index + 1} [\n{string.Join("\n", rows.SelectMany(row => Enumerable.Repeat(row, FramesPerTone)))} ]\n";
    }));

    /// <summary>The numbers in some output, whatever stands between them.</summary>
    public static double[] Numbers(string output) =>
        [.. output.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(field => double.Parse(field, CultureInfo.InvariantCulture))];

    public void Dispose() => folder.Dispose();

    internal static string? Missing(bool needsVosk)
    {
        if (Path.DirectorySeparatorChar != '/') return "Needs Kaldi, which runs on Linux only.";
        if (!Directory.Exists(KaldiPrefix)) return "Needs Kaldi: set LMADAPT_KALDI, as .ci/install-judges does.";
        if (needsVosk && !File.Exists(LibVosk)) return "Needs libvosk: set LMADAPT_LIBVOSK, as .ci/install-judges does.";
        return Outside.Missing(data: false, needsVosk ? ["bash", "python3"] : ["bash"]);
    }

    private static string Beside(string name) => Outside.Checkout("tests/Unit/Formats/Kaldi/" + name);

    private string Build()
    {
        Run(folder, $"cp '{KaldiSamples.Sample("base.arpa")}' '{KaldiSamples.Sample("tones.txt")}' .; bash '{Beside("make-recognisers.sh")}'");
        return folder.Root;
    }
}

/// <summary>A test that is skipped, with the reason, where Kaldi or libvosk is missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class KaldiFactAttribute : FactAttribute
{
    public bool NeedsVosk { get; set; }

    public override string? Skip { get => Judges.Missing(NeedsVosk); set => base.Skip = value; }
}
