using System.Globalization;
using LmAdapt.Text;
using static System.FormattableString;

namespace LmAdapt.Speech;

/// <summary>One process of <c>pocketsphinx_batch</c>. Its utterances are named by their positions, so users' ids never reach its parsers.</summary>
internal sealed class SphinxBatch(PocketSphinx sphinx, Clip[] clips, RecognitionRun run)
{
    private readonly string folder = run.NewFolder();
    private readonly List<string> complaints = [], unknownPhones = [];
    private int started;

    /// <summary>For forced alignment, the words of each utterance.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Words { get; init; }

    /// <summary>Runs the process, and gives the clips that it did not reach because it died on an earlier one.</summary>
    public Clip[] Run(string[] settings, int pronunciations)
    {
        int exitCode = ChildProcess.Run(sphinx.Program, WithUserOptions([.. settings, .. Prepare()]), sphinx.Options.WorkingFolder, _ => { }, Note, run.Job);
        CheckPhones(pronunciations);
        string said = Invariant($"exit code {exitCode}. {string.Join(" ", complaints.Distinct().Take(3))}").TrimEnd();
        Dictionary<string, Utterance> heard = Words is null ? ReadWords() : ReadSegments();
        if (started == 0 && heard.Count == 0) throw new LmAdaptException("DecoderFailed", $"PocketSphinx did not start decoding. Check -ArgumentList and -AcousticModel; {said}");
        int reached = exitCode == 0 ? clips.Length : Math.Clamp(Math.Max(started, heard.Count), 1, clips.Length);
        for (int i = 0; i < reached; i++)
        {
            AudioFile file = clips[i].File;
            if (heard.TryGetValue(Name(i), out Utterance? utterance) && (exitCode == 0 || i < reached - 1)) Keep(i, utterance);
            else run.Fail(file, new("DecoderFailed", $"PocketSphinx gave no result for this audio. Check that it plays, or cut it shorter; {said}", file.Path));
        }

        Directory.Delete(folder, recursive: true);
        return [.. clips.Skip(reached)];
    }

    private static string Name(int index) => index.ToString(CultureInfo.InvariantCulture);

    private string In(string name) => Path.Combine(folder, name);

    private string[] Prepare()
    {
        for (int i = 0; i < clips.Length; i++)
        {
            clips[i].Wave.CopySamples(In(Name(i) + ".raw"));
            if (Words is not null) WriteGrammar(In(Name(i) + ".fsg"), Words[clips[i].File.Id]);
        }

        File.WriteAllLines(In("ids"), clips.Select((_, i) => Name(i)));
        string[] output = Words is null ? ["-hyp", In("hyp"), "-ctm", In("ctm")] : ["-hypseg", In("seg"), "-fsgctl", In("ids"), "-fsgdir", folder, "-fsgext", ".fsg"];
        string[] lattices = sphinx.Options.LatticeFolder is null ? [] : ["-outlatdir", folder, "-outlatfmt", "htk"];
        return ["-adcin", "yes", "-cepdir", folder, "-cepext", ".raw", "-ctl", In("ids"), .. output, .. lattices];
    }

    private static void WriteGrammar(string path, IReadOnlyList<string> words) => File.WriteAllLines(path, (string[])
    [
        "FSG_BEGIN utterance", Invariant($"NUM_STATES {words.Count + 1}"), "START_STATE 0", Invariant($"FINAL_STATE {words.Count}"),
        .. words.Select((word, i) => Invariant($"TRANSITION {i} {i + 1} 1.0 {word}")), "FSG_END",
    ]);

    // PocketSphinx refuses an option that is given twice, so the user's replaces ours.
    private IEnumerable<string> WithUserOptions(string[] ours) =>
        ours.Where((_, i) => !sphinx.Options.Arguments.Contains(ours[i & ~1])).Concat(sphinx.Options.Arguments);

    private void Note(string line)
    {
        if (line.Contains("): Decoding '"))
        {
            started++;
            complaints.Clear();
            run.Step();
        }
        else if (line.StartsWith("ERROR", StringComparison.Ordinal) || line.StartsWith("FATAL", StringComparison.Ordinal))
        {
            (line.Contains("in the acoustic model") ? unknownPhones : complaints).Add(line);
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

    // A process that died may have left half a line.
    private TextLine[] Lines(string name) => !File.Exists(In(name))
        ? []
        : [.. File.ReadAllText(In(name)).Split('\n').AsEnumerable().Reverse().Skip(1).Reverse().Select((text, i) => new TextLine(i + 1, text.Trim()))];

    private Dictionary<string, Utterance> ReadWords()
    {
        Dictionary<string, Utterance> timed = NistReader.ReadCtm(Lines("ctm"), In("ctm")).ToDictionary(utterance => utterance.Id);
        return NistReader.ReadTrn(Lines("hyp"), In("hyp")).ToDictionary(
            utterance => utterance.Id,
            utterance => timed.TryGetValue(utterance.Id, out Utterance? withTimes) && withTimes.Words.SequenceEqual(utterance.Words) ? withTimes : utterance);
    }

    // "id S 0 T 0 A 0 L 0", then "frame acoustic language word" for each word, then the last frame.
    private Dictionary<string, Utterance> ReadSegments() => Lines("seg").Select(line => Utterance.Split(line.Text)).Where(fields => fields.Length >= 9).ToDictionary(
        fields => fields[0],
        fields => new Utterance(fields[0], []).WithWords([.. Enumerable.Range(0, Math.Max(0, fields.Length - 10) / 4).Select(word => 9 + (4 * word))
            .Select(at => (fields[at + 3], new WordDetail(Seconds(fields[at]), Seconds(fields[at + 4]), null)))]));

    private static double Seconds(string frame) => int.Parse(frame, CultureInfo.InvariantCulture) / 100.0;

    private void Keep(int index, Utterance heard)
    {
        AudioFile file = clips[index].File;
        run.Finish(file, new Utterance(file.Id, []).WithWords([.. heard.DetailedWords()]));
        if (sphinx.Options.LatticeFolder is not { } lattices) return;
        string made = In(Name(index) + ".lat"), target = Path.Combine(lattices, file.Id + ".lat");
        if (!File.Exists(made))
        {
            run.Job.Warn($"{file.Path}: PocketSphinx wrote no lattice for this audio.");
            return;
        }

        using FileStream source = File.OpenRead(made);
        AtomicFile.Write(target, run.Job, source.CopyTo);
    }
}
