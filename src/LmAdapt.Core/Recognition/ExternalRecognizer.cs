using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Any recogniser, as a program and its arguments.</summary>
internal sealed class ExternalRecognizer : Recognizer
{
    private const int RememberedLines = 3;

    // What a program may add to the name that it is given, the richest first.
    private static readonly string[] OutputEndings = ["", ".json", ".ctm", ".vtt", ".srt", ".trn", ".txt"];

    private static readonly string[] BatchEndings = [".cmd", ".bat"];

    private readonly string program;
    private readonly DecoderArguments arguments;

    public ExternalRecognizer(RecognitionOptions options)
        : base(options)
    {
        RefuseSearchChoices("another program. Give its own options in -ArgumentList");
        program = ChildProcess.Find(options.Decoder) ?? throw NotFound(options.Decoder);
        arguments = new(options);
    }

    protected override void Decode(LanguageModel? model, RecognitionRun run)
    {
        Dictionary<string, string> shared = WriteModelFiles(model, run);
        DecoderInput[][] batches = Batches(DecoderInput.Prepare(arguments, run), run.Job.Threads);
        var progress = new SharedProgress(run.Stage, batches.Length, run.Job);
        var outputs = new DecoderOutput?[batches.Length];
        progress.Add(0);
        run.Job.For(batches.Length, index =>
        {
            ForBatch(batches[index], run, () => outputs[index] = Run(batches[index], new(shared), run));
            progress.Add(1);
        });

        DecoderOutput[] given = [.. outputs.OfType<DecoderOutput>()];
        TranscriptFormat? format = Options.OutputFormat != TranscriptFormat.Auto
            ? Options.OutputFormat
            : DecoderOutput.FormatByIds(given, arguments.Uses("scp") || arguments.Uses("id"), run.Job);
        foreach (DecoderOutput output in given) ForBatch(output.Inputs, run, () => Keep(output, format ?? output.Detect(), run));
    }

    private static LmAdaptException NotFound(string name)
    {
        string? batchFile = BatchEndings
            .Select(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase) ? name : name + ending)
            .Select(ChildProcess.FindFile)
            .FirstOrDefault(path => path is not null);
        if (Machine.IsWindows && batchFile is not null)
        {
            return new(
                "ProgramNotStarted",
                "A batch file is not run directly, because cmd.exe would read the names of audio files as commands. Name the program "
                + $"that it calls, or give -Decoder cmd -ArgumentList '/c', 'call', '{batchFile}', '{{scp}}'.",
                batchFile);
        }

        return new(
            "DecoderNotFound", $"The program '{name}' was not found. Install it or give its path, alone; its arguments go in -ArgumentList.");
    }

    /// <summary>If the work fails, so does each clip of the batch, and the other batches go on.</summary>
    private static void ForBatch(DecoderInput[] batch, RecognitionRun run, Action work)
    {
        try
        {
            work();
        }
        catch (LmAdaptException error)
        {
            foreach (DecoderInput input in batch) run.Fail(input.Clip, error);
        }
    }

    /// <summary>
    /// The file that the program wrote: <c>{output}</c> itself, that name with an ending, or a file in a folder of that name.
    /// </summary>
    private static string? FindOutput(string output)
    {
        string[] written = Directory.Exists(output)
            ? Directory.GetFiles(output)
            : Directory.GetFiles(Path.GetDirectoryName(output)!, Path.GetFileName(output) + "*");
        return written.OrderBy(Rank).ThenBy(path => path, StringComparer.Ordinal).FirstOrDefault();

        static int Rank(string path)
        {
            int rank = Array.IndexOf(OutputEndings, Path.GetExtension(path));
            return rank < 0 ? OutputEndings.Length : rank;
        }
    }

    private Dictionary<string, string> WriteModelFiles(LanguageModel? model, RecognitionRun run)
    {
        Dictionary<string, string> values = [];
        if (Options.LatticeFolder is not null) values["lattices"] = Options.LatticeFolder;
        if (Options.Lexicon is { } lexicon)
        {
            values["lexicon"] = run.WriteLexicon(model is null ? lexicon : lexicon.Match(model.Vocabulary, run.Job, model));
        }

        if (arguments.Uses("model"))
        {
            if (model is null) throw new LmAdaptException("ModelExpected", "-ArgumentList has {model}, but there is none. Give -Model.");
            values["model"] = run.WriteModel(model, "model.arpa", ModelFormat.Arpa);
        }
        else if (model is not null)
        {
            run.Job.Warn("-ArgumentList has no {model}, so the recogniser does not get the language model.");
        }

        return values;
    }

    private DecoderInput[][] Batches(DecoderInput[] inputs, int threads)
    {
        int count = arguments.Uses("audio") ? inputs.Length : Math.Min(inputs.Length, threads);
        return [.. Enumerable.Range(0, inputs.Length).GroupBy(i => i % count, i => inputs[i]).Select(batch => batch.ToArray())];
    }

    private DecoderOutput Run(DecoderInput[] batch, Dictionary<string, string> values, RecognitionRun run)
    {
        string folder = run.Scratch.NewFolder();
        values["audio"] = batch[0].Path;
        values["id"] = batch[0].Id;
        values["output"] = Path.Combine(folder, "output");
        values["list"] = Path.Combine(folder, "audio.list");
        values["scp"] = Path.Combine(folder, "wav.scp");
        ScratchFolder.WriteLines(values["list"], batch.Select(input => input.Path));
        ScratchFolder.WriteLines(values["scp"], batch.Select(input => $"{input.Id} {input.Path}"));

        var lastWords = new Queue<string>();
        string printed = Path.Combine(folder, "printed");
        int exitCode = ChildProcess.RunToFile(program, arguments.Fill(values), Options.WorkingFolder, printed, Remember, run.Job);
        string? result = arguments.Uses("output") ? FindOutput(values["output"]) : printed;
        TextLine[]? lines = result is null ? null : ReadLines(result, exitCode, batch[0].Clip, run.Job);
        return new(batch, exitCode, lines, string.Join(" ", lastWords));

        void Remember(string line)
        {
            if (lastWords.Count == RememberedLines) lastWords.Dequeue();
            lastWords.Enqueue(line);
        }
    }

    private TextLine[]? ReadLines(string path, int exitCode, Clip clip, Job job)
    {
        try
        {
            return [.. InputFile.ReadLines(path, Options.Encoding, job)];
        }
        catch (LmAdaptException) when (exitCode != 0)
        {
            return null;
        }
        catch (LmAdaptException error) when (error.Id == "InvalidEncoding")
        {
            string message = $"What {Path.GetFileName(program)} wrote for this audio is not {Options.Encoding?.WebName ?? "UTF-8"}. "
                + "Name its encoding, as in -Encoding windows-1252.";
            throw new LmAdaptException(error.Id, message, clip.File.Path, inner: error);
        }
    }

    private void Keep(DecoderOutput output, TranscriptFormat format, RecognitionRun run)
    {
        Utterance?[] heard = output.Assign(format, arguments.Uses("audio"), run.Job);
        for (int i = 0; i < heard.Length; i++)
        {
            Clip clip = output.Inputs[i].Clip;
            if (heard[i] is { } utterance) run.Finish(clip, utterance);
            else run.Fail(clip, output.Failure(program, clip));
        }
    }
}
