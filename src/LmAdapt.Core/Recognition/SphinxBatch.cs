using System.Globalization;
using System.Text.RegularExpressions;
using LmAdapt.Text;
using static System.FormattableString;

namespace LmAdapt.Speech;

/// <summary>
/// One process of <c>pocketsphinx_batch</c>. Its utterances are named by their positions, so users' ids never reach its parsers.
/// </summary>
internal sealed class SphinxBatch(PocketSphinx sphinx, Clip[] clips, RecognitionRun run, SharedProgress progress)
{
    private const double FramesPerSecond = 100;

    private static readonly Regex NodeTime = new(@"(?<=^I=\d+\s+t=)[0-9.]+", RegexOptions.Multiline | RegexOptions.CultureInvariant);

    private readonly string folder = run.Scratch.NewFolder();
    private readonly List<string> complaints = [];
    private readonly List<string> unknownPhones = [];
    private int started;

    /// <summary>For forced alignment, the words of each utterance.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Words { get; init; }

    /// <summary>Pairs of an option and its value, without those whose option is among <paramref name="names"/>.</summary>
    public static IEnumerable<string> Without(IReadOnlyList<string> pairs, IReadOnlyList<string> names) =>
        pairs.Where((_, i) => !names.Contains(pairs[i - (i % 2)]));

    /// <summary>Runs the process, and gives the clips that it did not reach because it died on an earlier one.</summary>
    public Clip[] Run(string[] settings, int pronunciations)
    {
        IEnumerable<string> arguments = WithUserOptions([.. settings, .. Prepare()]);
        int exitCode = ChildProcess.Run(sphinx.Program, arguments, sphinx.Options.WorkingFolder, _ => { }, Note, run.Job);
        CheckPhones(pronunciations);

        string said = Invariant($"exit code {exitCode}. {string.Join(" ", complaints.Distinct().Take(3))}").TrimEnd();
        Dictionary<string, Utterance> heard = Words is null ? ReadWords() : ReadSegments();
        if (started == 0 && heard.Count == 0)
        {
            throw new LmAdaptException(
                "DecoderFailed", $"PocketSphinx did not start decoding. Check -ArgumentList and -AcousticModel; {said}");
        }

        int reached = exitCode == 0 ? clips.Length : Math.Clamp(Math.Max(started, heard.Count), 1, clips.Length);
        int trusted = exitCode == 0 ? reached : reached - 1;
        string failure = $"PocketSphinx gave no result for this audio. Check that it plays; {said}";
        for (int i = 0; i < reached; i++)
        {
            if (i < trusted && heard.TryGetValue(Name(i), out Utterance? utterance)) Keep(i, utterance);
            else run.Fail(clips[i], new("DecoderFailed", failure, clips[i].File.Path));
        }

        progress.Add(clips[reached - 1].Seconds);
        Directory.Delete(folder, recursive: true);
        return [.. clips.Skip(reached)];
    }

    private static string Name(int index) => index.ToString(CultureInfo.InvariantCulture);

    private static void WriteGrammar(string path, IReadOnlyList<string> words) => ScratchFolder.WriteLines(path,
    [
        "FSG_BEGIN utterance",
        Invariant($"NUM_STATES {words.Count + 1}"),
        "START_STATE 0",
        Invariant($"FINAL_STATE {words.Count}"),
        .. words.Select((word, i) => Invariant($"TRANSITION {i} {i + 1} 1.0 {word}")),
        "FSG_END",
    ]);

    // "id S 0 T 0 A 0 L 0", then "frame acoustic language word" for each word, then the last frame.
    private static Utterance ParseSegments(string[] fields)
    {
        const int HeadFields = 9;
        const int WordFields = 4;
        var words = new List<(string, WordDetail)>();
        for (int at = HeadFields; at + WordFields < fields.Length; at += WordFields)
        {
            words.Add((fields[at + 3], new WordDetail(Seconds(fields[at]), Seconds(fields[at + WordFields]), null)));
        }

        return new Utterance(fields[0], []).WithWords(words);
    }

    private static double Seconds(string frame) => Number(frame) / FramesPerSecond;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string In(string name) => Path.Combine(folder, name);

    private string[] Prepare()
    {
        for (int i = 0; i < clips.Length; i++)
        {
            CopySamples(clips[i], In(Name(i) + ".raw"));
            if (Words is not null) WriteGrammar(In(Name(i) + ".fsg"), Words[clips[i].Id]);
        }

        ScratchFolder.WriteLines(In("ids"), clips.Select((_, i) => Name(i)));
        string[] output = Words is null
            ? ["-hyp", In("hyp"), "-ctm", In("ctm")]
            : ["-hypseg", In("seg"), "-fsgctl", In("ids"), "-fsgdir", folder, "-fsgext", ".fsg"];
        string[] lattices = sphinx.Options.LatticeFolder is null ? [] : ["-outlatdir", folder, "-outlatfmt", "htk"];
        return ["-adcin", "yes", "-cepdir", folder, "-cepext", ".raw", "-ctl", In("ids"), .. output, .. lattices];
    }

    private void CopySamples(Clip clip, string target)
    {
        using FileStream wave = File.OpenRead(run.Audio.WaveOf(clip));
        using FileStream samples = File.Create(target);
        wave.Position = WaveFormat.WrittenHeaderBytes;
        wave.CopyTo(samples);
    }

    // PocketSphinx refuses an option that is given twice, so the user's replaces ours. Their argument file is part of ours.
    private IEnumerable<string> WithUserOptions(string[] ours)
    {
        string[] theirs = [.. Without(sphinx.Options.Arguments, ["-argfile"])];
        return Without(ours, theirs).Concat(theirs);
    }

    private void Note(string line)
    {
        if (line.Contains("): Decoding '"))
        {
            if (started > 0 && started < clips.Length) progress.Add(clips[started - 1].Seconds);
            started++;
            complaints.Clear();
        }
        else if (line.StartsWith("ERROR", StringComparison.Ordinal) || line.StartsWith("FATAL", StringComparison.Ordinal))
        {
            List<string> kind = line.Contains("in the acoustic model") ? unknownPhones : complaints;
            kind.Add(line);
        }
    }

    private void CheckPhones(int pronunciations)
    {
        if (unknownPhones.Count == 0) return;
        string example = unknownPhones[0].Substring(Math.Max(0, unknownPhones[0].IndexOf("Phone", StringComparison.Ordinal)));
        string message = Invariant($"{unknownPhones.Count} pronunciations use phones that the acoustic model lacks ({example}). ")
            + "Give a lexicon with the model's phones; Import-Lexicon -Normalize drops CMUdict's stress marks.";
        if (unknownPhones.Count * 2 > pronunciations) throw new LmAdaptException("UnknownPhone", message);
        run.Job.Warn(message);
    }

    private TextLine[] Lines(string name)
    {
        if (!File.Exists(In(name))) return [];
        string[] parts = File.ReadAllText(In(name)).Split('\n');

        // What follows the last line end is half a line of a process that died.
        return [.. parts.Take(parts.Length - 1).Select((text, i) => new TextLine(i + 1, text.Trim()))];
    }

    private Dictionary<string, Utterance> ReadWords()
    {
        Dictionary<string, Utterance> timed = NistReader.ReadCtm(Lines("ctm"), In("ctm")).ToDictionary(utterance => utterance.Id);
        return NistReader.ReadTrn(Lines("hyp"), In("hyp")).ToDictionary(utterance => utterance.Id, WithTimes);

        Utterance WithTimes(Utterance plain) =>
            timed.TryGetValue(plain.Id, out Utterance? detailed) && detailed.Words.SequenceEqual(plain.Words) ? detailed : plain;
    }

    private Dictionary<string, Utterance> ReadSegments() => Lines("seg")
        .Select(line => Utterance.Split(line.Text))
        .Where(fields => fields.Length >= 9)
        .ToDictionary(fields => fields[0], ParseSegments);

    private void Keep(int index, Utterance heard)
    {
        Clip clip = clips[index];
        run.Finish(clip, heard);
        if (sphinx.Options.LatticeFolder is not { } lattices) return;

        string made = In(Name(index) + ".lat");
        if (!File.Exists(made))
        {
            run.Job.Warn($"{clip.File.Path}: PocketSphinx wrote no lattice for this audio.");
            return;
        }

        string lattice = File.ReadAllText(made);
        if (!clip.IsWhole) lattice = NodeTime.Replace(lattice, time => Invariant($"{Number(time.Value) + clip.Start:F2}"));
        AtomicFile.WriteText(Path.Combine(lattices, clip.Id + ".lat"), run.Job, file => file.Write(lattice));
    }
}
