using System.Globalization;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>An installed PocketSphinx with its acoustic model. It exits with 0 after most failures, so input is checked before and output after.</summary>
internal sealed class PocketSphinx
{
    public const string ProgramName = "pocketsphinx_batch";

    private const int UsedOrder = 3, HighestOrder = 5, ShortestBatchSeconds = 30, LongestBatchSeconds = 300;

    // A batch has a second of audio for so many bytes of the model, which keeps loading a minor part of its time.
    private const int ModelBytesPerSecond = 2 << 20;

    private static readonly string[] ModelFolders = ["/usr/share/pocketsphinx/model/en-us", "/usr/local/share/pocketsphinx/model/en-us"];

    private readonly string acousticModel;
    private readonly int sampleRate;

    public PocketSphinx(RecognitionOptions options)
    {
        Options = options;
        string program = options.Decoder.Equals(RecognitionOptions.PocketSphinxName, StringComparison.OrdinalIgnoreCase) ? ProgramName : options.Decoder;
        Program = ChildProcess.Find(program) ?? throw new LmAdaptException(
            "DecoderNotFound",
            $"The program {program} was not found. On Debian or Ubuntu, install it with 'apt install pocketsphinx pocketsphinx-en-us'; elsewhere give its path with -Decoder.");
        acousticModel = options.AcousticModel ?? Installed("en-us", "-AcousticModel");
        if (!File.Exists(Path.Combine(acousticModel, "mdef")))
        {
            throw new LmAdaptException("AcousticModelNotFound", "This is no acoustic model of PocketSphinx. Give the folder that holds 'mdef' and 'means'.", acousticModel);
        }

        string features = Path.Combine(acousticModel, "feat.params");
        string? rate = options.Arguments.Concat(File.Exists(features) ? Utterance.Split(File.ReadAllText(features)) : [])
            .SkipWhile(argument => argument != "-samprate").Skip(1).FirstOrDefault();
        sampleRate = double.TryParse(rate, NumberStyles.Float, CultureInfo.InvariantCulture, out double hertz) ? (int)hertz : 16000;
    }

    public string Program { get; }

    public RecognitionOptions Options { get; }

    public Lexicon OpenLexicon(Job job) => Options.Lexicon ?? LexiconFile.Read(Installed("cmudict-en-us.dict", "-Lexicon"), job, LexiconFormat.Cmu);

    /// <summary>The phone that the acoustic model has for speech that is no known word, if it has one.</summary>
    public string? GarbagePhone(Job job) => Path.Combine(acousticModel, "noisedict") is { } fillers && File.Exists(fillers)
        ? LexiconFile.Read(fillers, job, LexiconFormat.Cmu).GetPronunciations("[SPEECH]").Select(filler => filler.Phones).FirstOrDefault()
        : null;

    public void Decode(LanguageModel model, RecognitionRun run)
    {
        if (model.Order > HighestOrder)
        {
            throw new LmAdaptException("OrderTooHigh", "PocketSphinx crashes on models above order 5. Decode with a trigram, and use this model in Invoke-LatticeRescoring.");
        }

        if (model.Order > UsedOrder) run.Job.Warn("PocketSphinx uses a model's trigrams and no more. To gain from longer n-grams, rescore its lattices.");
        Lexicon lexicon = OpenLexicon(run.Job).Match(model.Vocabulary, run.Job, model);
        List<Clip> clips = Open(run);
        if (clips.Count == 0) return;
        string arpa = Recognizer.WriteModel(model, run);
        Run(Batches(clips, new FileInfo(arpa).Length), lexicon, ["-lm", arpa], null, run);
    }

    /// <summary>Finds which of its pronunciations each of the given words has in the audio. The results are spelt as in the dictionary: <c>was(2)</c>.</summary>
    public void Align(IReadOnlyDictionary<string, IReadOnlyList<string>> words, Lexicon lexicon, RecognitionRun run) =>
        Run(Batches(Open(run), 0), lexicon, ["-bestpath", "no", "-beam", "1e-100", "-wbeam", "1e-80", "-pbeam", "1e-100"], words, run);

    private string Installed(string name, string parameter) =>
        ModelFolders.Prepend(Path.Combine(Path.GetDirectoryName(Program)!, "..", "share", "pocketsphinx", "model", "en-us"))
            .Select(folder => Path.GetFullPath(Path.Combine(folder, name))).FirstOrDefault(path => File.Exists(path) || Directory.Exists(path))
        ?? throw new LmAdaptException(
            "AcousticModelNotFound", $"PocketSphinx's English model is not installed. Install it with 'apt install pocketsphinx-en-us', or give {parameter}.");

    private List<Clip> Open(RecognitionRun run)
    {
        var clips = new List<Clip>();
        foreach (AudioFile file in run.Audio) run.Try(file, () => clips.Add(new(file, WaveFile.Open(file.Path, sampleRate))));
        return clips;
    }

    // Each batch is a process, which loads the model once. Batches depend on the audio and the model alone, so results do not depend on the threads.
    private List<Clip[]> Batches(List<Clip> clips, long modelBytes)
    {
        long total = clips.Sum(clip => clip.Wave.Bytes), before = 0, second = 2L * sampleRate;
        long shortest = Math.Clamp(modelBytes / ModelBytesPerSecond, ShortestBatchSeconds, LongestBatchSeconds);
        long size = Math.Clamp(total / 16, second * shortest, second * LongestBatchSeconds), count = (total + size - 1) / size;
        return [.. clips.GroupBy(clip => ((before += clip.Wave.Bytes) - (clip.Wave.Bytes / 2)) * count / total).Select(batch => batch.ToArray())];
    }

    private void Run(List<Clip[]> batches, Lexicon lexicon, string[] search, IReadOnlyDictionary<string, IReadOnlyList<string>>? words, RecognitionRun run)
    {
        string rate = sampleRate.ToString(CultureInfo.InvariantCulture);
        string[] settings = ["-hmm", acousticModel, "-dict", Recognizer.WriteLexicon(lexicon, run), "-samprate", rate, "-remove_silence", "no", .. search];
        run.Job.For(batches.Count, index =>
        {
            for (Clip[] left = batches[index]; left.Length > 0;) left = new SphinxBatch(this, left, run) { Words = words }.Run(settings, lexicon.PronunciationCount);
        });
    }
}

/// <summary>An utterance's audio, known to suit the acoustic model.</summary>
internal sealed record Clip(AudioFile File, WaveFile Wave);
