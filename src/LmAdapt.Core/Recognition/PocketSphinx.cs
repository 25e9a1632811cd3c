using System.Globalization;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// An installed PocketSphinx with its acoustic model. It exits with 0 after most failures, so input is checked before and output after.
/// </summary>
internal sealed class PocketSphinx : Recognizer
{
    private const int UsedOrder = 3;
    private const int HighestOrder = 5;
    private const int WantedBatches = 16;
    private const int ShortestBatchSeconds = 30;
    private const int LongestBatchSeconds = 300;

    // A batch has a second of audio for so many bytes of the model, which keeps loading a minor part of its time.
    private const int ModelBytesPerSecond = 2 << 20;

    // Versions before 5 drop silence, which shifts the times, and later ones log no progress, unless they are told otherwise.
    // Each refuses the other's option on its command line, but passes over it in a file.
    private static readonly string[] VersionOptions = ["-remove_silence", "no", "-loglevel", "INFO"];

    private static readonly string[] AlignmentSearch = ["-bestpath", "no", "-beam", "1e-100", "-wbeam", "1e-80", "-pbeam", "1e-100"];

    private readonly string acousticModel;
    private readonly int sampleRate;
    private Lexicon? lexicon;

    public PocketSphinx(RecognitionOptions options)
        : base(options)
    {
        if (options.AcousticModel is { } given && !File.Exists(Path.Combine(given, "mdef")))
        {
            throw new LmAdaptException(
                "AcousticModelNotFound",
                "This is no acoustic model. Give the folder that holds a transducer's .onnx files and tokens.txt, "
                + "or PocketSphinx's 'mdef' and 'means'.",
                given);
        }

        RefuseSearchChoices("PocketSphinx. Give its own options, as in -ArgumentList '-lw', '8', or tune with Invoke-LatticeRescoring");
        string program = options.NamesPocketSphinx ? SphinxInstallation.ProgramName : options.Decoder;
        Program = ChildProcess.Find(program) ?? throw new LmAdaptException(
            "DecoderNotFound",
            $"The program {program} was not found. On Debian or Ubuntu, install it with 'apt install pocketsphinx pocketsphinx-en-us'; "
            + "elsewhere give its path with -Decoder. Or use the built-in decoder: give a folder of ONNX files as -AcousticModel.");
        acousticModel = options.AcousticModel ?? SphinxInstallation.Require(SphinxInstallation.AcousticModel, Program, "-AcousticModel");
        sampleRate = ReadSampleRate();
    }

    public string Program { get; }

    /// <summary>
    /// The model that lies beside the acoustic model under the same name, as in CMUSphinx's downloads, or else the English one.
    /// </summary>
    public override string StockModelPath
    {
        get
        {
            string beside = acousticModel.TrimEnd('/', Path.DirectorySeparatorChar) + ".lm.bin";
            return File.Exists(beside) ? beside : SphinxInstallation.Require(SphinxInstallation.LanguageModel, Program, "-Model");
        }
    }

    public static bool Suits(RecognitionOptions options)
    {
        if (options.NamesPocketSphinx) return true;
        bool isItsProgram = Path.GetFileNameWithoutExtension(options.Decoder) == SphinxInstallation.ProgramName;
        return isItsProgram && !options.Arguments.Any(DecoderArguments.HasPlaceholder);
    }

    public Lexicon OpenLexicon(Job job) => lexicon ??= Options.Lexicon ?? SphinxInstallation.ReadDictionary(Program, job);

    /// <summary>The phone that the acoustic model has for speech that is no known word, if it has one.</summary>
    public string? GarbagePhone(Job job)
    {
        string fillers = Path.Combine(acousticModel, "noisedict");
        if (!File.Exists(fillers)) return null;
        Lexicon noises = LexiconFile.Read(fillers, job, LexiconFormat.Cmu);
        return noises.GetPronunciations("[SPEECH]").Select(filler => filler.Phones).FirstOrDefault();
    }

    /// <summary>
    /// Finds which of its pronunciations each word has in the audio. The results are spelt as in the dictionary: <c>was(2)</c>.
    /// </summary>
    public void Align(IReadOnlyDictionary<string, IReadOnlyList<string>> words, Lexicon pronunciations, RecognitionRun run)
    {
        run.Audio.SaveWaves(sampleRate, _ => true, run.Job);
        Run(Batches([.. run.Audio.Clips], 0), pronunciations, AlignmentSearch, words, run);
    }

    protected override void Decode(LanguageModel? model, RecognitionRun run)
    {
        if (model is not null) CheckOrder(model, run.Job);
        Lexicon pronunciations = model is null ? OpenLexicon(run.Job) : OpenLexicon(run.Job).Match(model.Vocabulary, run.Job, model);
        run.Audio.SaveWaves(sampleRate, _ => true, run.Job);
        Clip[] clips = [.. run.Audio.Clips];
        if (clips.Length == 0) return;

        string modelFile = model is null ? StockModelPath : run.WriteModel(model, "model.lm.bin", ModelFormat.Sphinx);
        Run(Batches(clips, new FileInfo(modelFile).Length), pronunciations, ["-lm", modelFile], null, run);
    }

    private static void CheckOrder(LanguageModel model, Job job)
    {
        if (model.Order > HighestOrder)
        {
            throw new LmAdaptException(
                "OrderTooHigh",
                "PocketSphinx crashes on models above order 5. Decode with a trigram, and use this model in Invoke-LatticeRescoring.");
        }

        if (model.Order > UsedOrder)
        {
            job.Warn("PocketSphinx uses a model's trigrams and no more. To gain from longer n-grams, rescore its lattices.");
        }
    }

    /// <summary>
    /// Each batch is a process, which loads the model once. Batches depend on the audio and the model alone, so results do not
    /// depend on the threads.
    /// </summary>
    private static List<Clip[]> Batches(Clip[] clips, long modelBytes)
    {
        double total = clips.Sum(clip => clip.Seconds);
        long shortest = Math.Clamp(modelBytes / ModelBytesPerSecond, ShortestBatchSeconds, LongestBatchSeconds);
        double count = Math.Ceiling(total / Math.Clamp(total / WantedBatches, shortest, LongestBatchSeconds));
        double elapsed = 0;
        return [.. clips.GroupBy(BatchOfMiddle).Select(batch => batch.ToArray())];

        int BatchOfMiddle(Clip clip)
        {
            double middle = elapsed + (clip.Seconds / 2);
            elapsed += clip.Seconds;
            return (int)(middle * count / total);
        }
    }

    private int ReadSampleRate()
    {
        string features = Path.Combine(acousticModel, "feat.params");
        string[] trained = File.Exists(features) ? Utterance.Split(File.ReadAllText(features)) : [];
        string? rate = Options.Arguments.Concat(trained).SkipWhile(argument => argument != "-samprate").Skip(1).FirstOrDefault();
        bool isGiven = double.TryParse(rate, NumberStyles.Float, CultureInfo.InvariantCulture, out double hertz);
        return isGiven && hertz is >= 1000 and <= 200_000 ? (int)hertz : AudioReader.SpeechRate;
    }

    private void Run(
        List<Clip[]> batches,
        Lexicon pronunciations,
        string[] search,
        IReadOnlyDictionary<string, IReadOnlyList<string>>? words,
        RecognitionRun run)
    {
        string[] settings =
        [
            "-hmm", acousticModel,
            "-dict", run.WriteLexicon(pronunciations),
            "-samprate", sampleRate.ToString(CultureInfo.InvariantCulture),
            "-argfile", WriteArgumentFile(run),
            .. search,
        ];
        var progress = new SharedProgress(run.Stage, batches.Sum(batch => batch.Sum(clip => clip.Seconds)), run.Job);
        progress.Add(0);
        run.Job.For(batches.Count, index =>
        {
            Clip[] left = batches[index];
            while (left.Length > 0)
            {
                var batch = new SphinxBatch(this, left, run, progress) { Words = words };
                left = batch.Run(settings, pronunciations.PronunciationCount);
            }
        });
    }

    // Only one such file can be given, so the user's own is taken into ours.
    private string WriteArgumentFile(RecognitionRun run)
    {
        string? own = Options.Arguments.SkipWhile(argument => argument != "-argfile").Skip(1).FirstOrDefault();
        string[] ownLines = own is null
            ? []
            : [.. InputFile.ReadLines(Path.Combine(Options.WorkingFolder ?? "", own), null, run.Job).Select(line => line.Text)];
        string[] ours = [.. SphinxBatch.Without(VersionOptions, [.. Options.Arguments, .. ownLines.SelectMany(Utterance.Split)])];

        string path = run.Scratch.PathOf("arguments");
        ScratchFolder.WriteLines(path, [.. ownLines, string.Join(" ", ours)]);
        return path;
    }
}
