using LmAdapt.Models;

namespace LmAdapt.Speech;

/// <summary>
/// Audio and a language model in, a transcript out. A kind of recogniser is a subclass and a line in the table below.
/// </summary>
internal abstract class Recognizer(RecognitionOptions options) : IDisposable
{
    // The first kind that suits the options is used.
    private static readonly Kind[] Kinds =
    [
        new(BuiltInRecognizer.Suits, (options, job) => new BuiltInRecognizer(options, job)),
        new(PocketSphinx.Suits, (options, _) => new PocketSphinx(options)),
        new(_ => true, (options, _) => new ExternalRecognizer(options)),
    ];

    public RecognitionOptions Options => options;

    /// <summary>The file of the model that is used when none is given, if there is one.</summary>
    public virtual string? StockModelPath => null;

    public static Recognizer Open(RecognitionOptions options, Job job) => Kinds.First(kind => kind.Suits(options)).Open(options, job);

    /// <summary>One pass over files and folders.</summary>
    public static RecognitionResult Recognize(LanguageModel? model, IEnumerable<string> paths, RecognitionOptions options, Job job)
    {
        using var audio = new AudioSet(AudioFile.Find(paths));
        using Recognizer recognizer = Open(options, job);
        return recognizer.Recognize(model, audio, job);
    }

    /// <summary>One pass, with a warning if the audio seems to hold no speech.</summary>
    public RecognitionResult Recognize(LanguageModel? model, AudioSet audio, Job job)
    {
        RecognitionResult result = Recognize(model, audio, "Recognising", job);
        SpeechCheck.Warn(result.Transcript, audio, job);
        return result;
    }

    /// <summary>One of several passes over the same audio.</summary>
    public RecognitionResult Recognize(LanguageModel? model, AudioSet audio, string stage, Job job)
    {
        using var run = new RecognitionRun(audio, stage, job);
        try
        {
            if (options.LatticeFolder is not null) Directory.CreateDirectory(options.LatticeFolder);
            Decode(model, run);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string message = $"The recogniser's files could not be written. Check the free space and your permissions. {error.Message}";
            throw new LmAdaptException("WriteFailed", message, inner: error);
        }

        RecognitionResult result = run.Result(model?.Name ?? Path.GetFileName(StockModelPath) ?? "no model");
        return result with { Transcript = result.Transcript.Select(utterance => utterance.Rewrite(Spoken)) };
    }

    public virtual void Dispose()
    {
    }

    protected static LmAdaptException Unsuitable(string parameters, string recognizer) =>
        new("InvalidDecoderArguments", $"{parameters} cannot be used with {recognizer}.");

    /// <summary>For a recogniser that has a search of its own.</summary>
    protected void RefuseSearchChoices(string recognizer)
    {
        if (options.Search == SearchChoices.None) return;
        throw Unsuitable("-Beam, -LmFactor, -InsertionPenalty, -TuneOn and -NBest", recognizer);
    }

    /// <summary>Reads the run's audio, unless an earlier pass has, and finishes or fails each of its clips.</summary>
    protected abstract void Decode(LanguageModel? model, RecognitionRun run);

    private IEnumerable<string> Spoken(string token)
    {
        if (ScoringOptions.IsMarker(token)) return [];
        return [options.KeepVariants ? token : VariantToken.Word(token)];
    }

    private sealed record Kind(Func<RecognitionOptions, bool> Suits, Func<RecognitionOptions, Job, Recognizer> Open);
}
