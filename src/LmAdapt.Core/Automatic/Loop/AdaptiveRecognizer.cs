using LmAdapt.Estimation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// Recognises a recording, adapts the language model to what was heard, and recognises it again. The work on the models and the
/// pool is shared by all the recordings that one instance is given.
/// </summary>
public sealed class AdaptiveRecognizer : IDisposable
{
    private readonly AdaptiveOptions options;
    private readonly AutoOptions adaptation;
    private readonly TermList? terms;
    private readonly Recognizer recognizer;
    private readonly LanguageModel? background;
    private readonly AutoAdapter? adapter;

    public AdaptiveRecognizer(AdaptiveOptions options, Job job)
    {
        this.options = options;
        adaptation = new() { Pool = options.Pool, Index = options.Index, Target = AdaptationTarget.SameSpeech };
        terms = options.TermList ?? (options.Terms.Count > 0 ? TermList.Of(options.Terms) : null);

        // Slides that cannot be read should not cost the user a first pass.
        _ = options.Text?.Read(job);
        recognizer = Recognizer.Open(options.Recognition with { AcousticModel = options.AcousticModel }, job);
        try
        {
            background = options.Model ?? ReadStockModel(job);
            adapter = background is null ? null : new(background, adaptation, job);
        }
        catch
        {
            recognizer.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Recognises an audio or video file, or a folder of clips. A clip that cannot be read is left out with a warning.
    /// </summary>
    public AdaptedTranscript Recognize(string path, Job job)
    {
        IReadOnlyList<Recording> found = Recording.Find(path, job);
        if (found.Count > 1)
        {
            throw new LmAdaptException("SeveralRecordings", "The folder holds several recordings. Give them one at a time.", path);
        }

        RecognitionResult result = Recognize(found[0], job);
        foreach (LmAdaptException failure in result.Failures) job.Warn(failure.Message);
        return (AdaptedTranscript)result.Transcript;
    }

    public void Dispose() => recognizer.Dispose();

    /// <summary>The result's transcript is an <see cref="AdaptedTranscript"/>.</summary>
    internal RecognitionResult Recognize(Recording recording, Job job)
    {
        using var audio = new AudioSet(AudioFile.Find(recording.Files)) { IsDecodedAgain = true };

        // A recogniser that has a stock model reads it best from its own file.
        LanguageModel? firstModel = options.Model is null && recognizer.StockModelPath is not null ? null : background;
        RecognitionResult first = recognizer.Recognize(firstModel, audio, Stage(recording, 1), job);
        if (first.Transcript.WordCount == 0)
        {
            throw first.Failures.Count > 0 ? first.Failures[0] : SpeechCheck.NoSpeech(recording.Path, audio);
        }

        SpeechCheck.Warn(first.Transcript, audio, job);

        Transcript firstPass = recording.Join(first.Transcript, audio);
        AutoAdapter current = adapter ?? new(ModelOfTexts(firstPass, job), adaptation, job);
        Transcript heard = firstPass;
        for (int pass = 2; ; pass++)
        {
            job.Progress($"{recording.Name}: adapting");
            AdaptedModel model = current.Adapt(heard, options.Text, terms, job);
            bool wouldRepeatFirstPass = pass == 2 && !model.Account.IsAdapted && background is not null;
            if (wouldRepeatFirstPass) return Finish(first, firstPass, firstPass, model, job);

            RecognitionResult again = recognizer.Recognize(model, audio, Stage(recording, pass), job);
            Transcript previous = heard;
            heard = recording.Join(again.Transcript, audio);
            bool isLast = pass > options.Iterations || WordChange.Between(previous, heard, job).Count == 0;
            if (isLast) return Finish(again, firstPass, heard, model, job);
        }
    }

    private string Stage(Recording recording, int pass) =>
        FormattableString.Invariant($"{recording.Name}: pass {pass} of {options.Iterations + 1}");

    private LanguageModel? ReadStockModel(Job job)
    {
        if (recognizer.StockModelPath is { } own) return ModelFile.Read(own, job);
        if (SphinxInstallation.Find(SphinxInstallation.LanguageModel, null) is { } english)
        {
            Guess.Aloud(job, english, "No -Model was given, so this English model is adapted.", "For another language, give -Model.");
            return ModelFile.Read(english, job);
        }

        if (options.Pool is null && options.Text is null && terms is null)
        {
            throw new LmAdaptException("ModelExpected", "There is nothing to adapt. Give -Model, or text with -Pool.");
        }

        job.Warn("No -Model was given, so one is made of the first pass and your texts. A general model gives fewer errors.");
        return null;
    }

    private BackoffModel ModelOfTexts(Transcript firstPass, Job job)
    {
        Corpus texts = Corpus.Concatenate([firstPass.ToCorpus(), .. new[] { options.Text, options.Pool }.OfType<Corpus>()]);
        return Estimator.Estimate(texts, new EstimationOptions(), job.Quiet());
    }

    private RecognitionResult Finish(RecognitionResult last, Transcript firstPass, Transcript lastPass, AdaptedModel model, Job job)
    {
        Transcript spelt = terms?.Restore(lastPass, Commonness) ?? lastPass;
        IReadOnlyList<WordChange> changes = WordChange.Between(firstPass, lastPass, job);
        Transcript labelled = firstPass.Renamed($"{firstPass.Name}, first pass");
        return last with { Transcript = new AdaptedTranscript(spelt, labelled, model, changes) };
    }

    // A word that the model lacks would get the probability of all unknown words together, and pass for an everyday one.
    private double Commonness(string word) =>
        background is not null && background.Vocabulary.Contains(word) ? background.GetLog10Probability(word) : Log10.Zero;
}
