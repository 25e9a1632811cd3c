using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Our own beam search over a neural transducer. The encoder runs once for each clip, however many passes follow.
/// </summary>
internal sealed class BuiltInRecognizer : Recognizer
{
    private readonly Transducer transducer;
    private SavedEncodings<Clip>? saved;

    public BuiltInRecognizer(RecognitionOptions options, Job job)
        : base(options)
    {
        if (options.Arguments.Count > 0) throw Unsuitable("-ArgumentList", "the built-in decoder. Leave it out");
        if (options.Lexicon is not null) job.Warn("-Lexicon is not used: the built-in decoder spells words from their letters.");
        transducer = Transducer.Open(options.AcousticModel!, job);
    }

    public static bool Suits(RecognitionOptions options) =>
        options.NamesPocketSphinx && options.AcousticModel is { } folder && Transducer.IsFolder(folder);

    public override void Dispose()
    {
        transducer.Dispose();
        base.Dispose();
    }

    protected override void Decode(LanguageModel? model, RecognitionRun run)
    {
        SearchOptions search = Options.Search.ApplyTo(SearchOptions.Default);

        // A model that does not suit the tokens is refused before any audio is encoded.
        TransducerDecoder decoder = transducer.CreateDecoder(model, search, run.Job);
        if (Options.Search.TuneOn is { } reference)
        {
            Encode(run, "Encoding", (_, _) => { });
            search = SearchTuner.Tune(search, Options.Search, trial => CountErrors(model, trial, reference, run), run.Job);
            decoder = transducer.CreateDecoder(model, search, run.Job);
        }

        if (run.Audio.IsRead) SearchSaved(run, Search);
        else Encode(run, run.Stage, Search);

        void Search(Clip clip, EncodedSpeech speech)
        {
            Decoding found = decoder.Decode(speech, run.Job);
            run.Finish(clip, ToUtterance(clip, found));
            if (Options.LatticeFolder is null) return;
            Alternatives.Write(found, Options.LatticeFolder, clip.Id, clip.Start, Options.Search.NBest, run.Job);
        }
    }

    private static Utterance ToUtterance(Clip clip, Decoding found) => new Utterance(clip.Id, []).WithWords(found.Words);

    private void Encode(RecognitionRun run, string stage, Action<Clip, EncodedSpeech> take)
    {
        bool isNeededAgain = run.Audio.IsDecodedAgain || Options.Search.TuneOn is not null;
        saved = isNeededAgain ? new(run.Audio.Scratch) : null;
        run.Audio.Read(transducer.SampleRate, stage, run.Job, (clip, samples) =>
        {
            Loudness.RaiseIfFaint(samples);
            EncodedSpeech speech = EncodeClip(samples, run.Job);
            saved?.Add(clip, speech);
            take(clip, speech);
        });
    }

    private EncodedSpeech EncodeClip(float[] samples, Job job)
    {
        if (Options.SharedEncodings is not { } shared) return transducer.Encode(samples, job);
        return shared.GetOrAdd(Options.AcousticModel!, samples, () => transducer.Encode(samples, job));
    }

    private void SearchSaved(RecognitionRun run, Action<Clip, EncodedSpeech> take)
    {
        Clip[] clips = [.. run.Audio.Clips];
        var progress = new SharedProgress(run.Stage, clips.Sum(clip => clip.Seconds), run.Job);
        run.Job.For(clips.Length, index =>
        {
            take(clips[index], saved!.Get(clips[index]));
            progress.Add(clips[index].Seconds);
        });
    }

    private long CountErrors(LanguageModel? model, SearchOptions search, Transcript reference, RecognitionRun run)
    {
        string stage = FormattableString.Invariant($"Trying LM factor {search.LmFactor}, penalty {search.InsertionPenalty}");
        using var trial = new RecognitionRun(run.Audio, stage, run.Job);
        TransducerDecoder decoder = transducer.CreateDecoder(model, search, run.Job);
        SearchSaved(trial, (clip, speech) => trial.Finish(clip, ToUtterance(clip, decoder.Decode(speech, run.Job))));

        // The reference may cover only some of the audio.
        var scoring = new ScoringOptions { SkipMissing = true };
        return WordErrorRate.Measure(reference, trial.Result("the audio").Transcript, scoring, run.Job.Quiet()).Errors;
    }
}
