using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Which recogniser to run, and how.</summary>
internal sealed record RecognitionOptions
{
    public const string PocketSphinxName = "PocketSphinx";

    public static RecognitionOptions Default { get; } = new();

    /// <summary><see cref="PocketSphinxName"/>, or the name or path of a program.</summary>
    public string Decoder { get; init; } = PocketSphinxName;

    /// <summary>For PocketSphinx, further options; for another program, all its arguments, with placeholders.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    public Lexicon? Lexicon { get; init; }

    /// <summary>The folder of PocketSphinx's acoustic model; null for the installed English one.</summary>
    public string? AcousticModel { get; init; }

    /// <summary>Where to put each utterance's lattice, as <c>id.lat</c>.</summary>
    public string? LatticeFolder { get; init; }

    /// <summary>The folder that relative paths among the arguments start from.</summary>
    public string? WorkingFolder { get; init; }

    /// <summary>What another program writes.</summary>
    public TranscriptFormat OutputFormat { get; init; }

    /// <summary>Whether variant tokens stay in the transcript, rather than becoming their words.</summary>
    public bool KeepVariants { get; init; }

    public bool IsPocketSphinx =>
        Decoder.Equals(PocketSphinxName, StringComparison.OrdinalIgnoreCase)
        || (Path.GetFileNameWithoutExtension(Decoder) == PocketSphinx.ProgramName && !Arguments.Any(ExternalRecognizer.HasPlaceholder));
}

/// <summary>Decodes audio with a language model.</summary>
internal static class Recognizer
{
    public static RecognitionResult Recognize(LanguageModel model, IEnumerable<string> audio, RecognitionOptions options, Job job)
    {
        using var run = new RecognitionRun(AudioFile.Find(audio), "Recognising", job);
        try
        {
            if (options.LatticeFolder is not null) Directory.CreateDirectory(options.LatticeFolder);
            if (options.IsPocketSphinx) new PocketSphinx(options).Decode(model, run);
            else new ExternalRecognizer(options).Decode(model, run);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LmAdaptException("WriteFailed", $"The recogniser's files could not be written. Check the free space and your permissions. {error.Message}", inner: error);
        }

        RecognitionResult result = run.Result(model.Name);
        if (result.Transcript.WordCount == 0) job.Warn("The recogniser heard no word at all. Check that the audio holds speech.");
        return result with { Transcript = result.Transcript.Select(utterance => utterance.Rewrite(Spoken)) };

        IEnumerable<string> Spoken(string token) => ScoringOptions.IsMarker(token) ? [] : [options.KeepVariants ? token : VariantToken.Word(token)];
    }

    public static string WriteModel(LanguageModel model, RecognitionRun run)
    {
        string path = Path.Combine(run.Folder, "model.arpa");
        ModelFile.Write(path, model, ModelFormat.Arpa, run.Job);
        return path;
    }

    public static string WriteLexicon(Lexicon lexicon, RecognitionRun run)
    {
        string path = Path.Combine(run.Folder, "lexicon.dict");
        LexiconFile.Write(lexicon, path, LexiconFormat.Cmu, run.Job);
        return path;
    }
}
