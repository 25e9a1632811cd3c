using System.Text.RegularExpressions;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Any recogniser, as a program and its arguments. A placeholder is replaced within its argument, which stays one argument.</summary>
internal sealed class ExternalRecognizer
{
    private static readonly Regex Placeholder = new(@"\{(model|lexicon|audio|id|list|scp|output|lattices)\}", RegexOptions.Compiled);

    private readonly RecognitionOptions options;
    private readonly string program;
    private readonly Dictionary<string, string> shared = [];

    public ExternalRecognizer(RecognitionOptions options)
    {
        this.options = options;
        program = ChildProcess.Find(options.Decoder) ?? throw new LmAdaptException(
            "DecoderNotFound", $"The program '{options.Decoder}' was not found. Install it or give its path, alone; its arguments go in -ArgumentList.");
        Require(Uses("audio") != (Uses("list") || Uses("scp")), "Put either {audio} in -ArgumentList, to run the program for each file, or {list} or {scp}, to run it for many.");
        Require(Uses("audio") || !Uses("id"), "{id} needs {audio}. With {list} or {scp}, the program writes the ids itself.");
        Require(Uses("lexicon") == options.Lexicon is not null, "{lexicon} in -ArgumentList and -Lexicon go together. Give both or neither.");
        Require(Uses("lattices") == options.LatticeFolder is not null, "{lattices} in -ArgumentList and -LatticeDirectory go together. Give both or neither.");
    }

    public static bool HasPlaceholder(string argument) => Placeholder.IsMatch(argument);

    public void Decode(LanguageModel model, RecognitionRun run)
    {
        if (options.Lexicon is not null) shared["lexicon"] = Recognizer.WriteLexicon(options.Lexicon.Match(model.Vocabulary, run.Job, model), run);
        if (options.LatticeFolder is not null) shared["lattices"] = options.LatticeFolder;
        if (Uses("model")) shared["model"] = Recognizer.WriteModel(model, run);
        else run.Job.Warn("-ArgumentList has no {model}, so the recogniser does not get the language model.");
        AudioFile[] files = [.. run.Audio.Where(file => run.Try(file, () => { }))];
        if (Uses("audio"))
        {
            run.Job.For(files.Length, i => run.Try(files[i], () => DecodeOne(files[i], run)));
            return;
        }

        int parts = Math.Min(files.Length, run.Job.Threads);
        run.Job.For(parts, part => DecodeMany([.. files.Where((_, i) => i % parts == part)], run));
    }

    private static void Require(bool condition, string message)
    {
        if (!condition) throw new LmAdaptException("InvalidDecoderArguments", message);
    }

    private bool Uses(string name) => options.Arguments.Any(argument => argument.Contains($"{{{name}}}"));

    private void DecodeOne(AudioFile file, RecognitionRun run)
    {
        Outcome outcome = Run(new(shared) { ["audio"] = file.Path, ["id"] = file.Id }, run.NewFolder(), run.Job);
        run.Step();
        if (outcome.ExitCode != 0 || outcome.Lines is null) throw Failure(file, outcome);
        Utterance[] parts = Parse(outcome.Lines, run.Job);
        Utterance whole = new Utterance(file.Id, []) { Start = parts.Min(part => part.Start), End = parts.Max(part => part.End) };
        run.Finish(file, whole.WithWords([.. parts.SelectMany(part => part.DetailedWords())]));
    }

    private void DecodeMany(AudioFile[] files, RecognitionRun run)
    {
        string folder = run.NewFolder(), list = Path.Combine(folder, "audio.list"), scp = Path.Combine(folder, "wav.scp");
        File.WriteAllLines(list, files.Select(file => file.Path));
        File.WriteAllLines(scp, files.Select(file => $"{file.Id} {file.Path}"));
        Outcome outcome = Run(new(shared) { ["list"] = list, ["scp"] = scp }, folder, run.Job);
        var heard = new Lazy<Utterance[]>(() => Parse(outcome.Lines ?? [], run.Job));
        for (int i = 0; i < files.Length; i++)
        {
            run.Step();
            run.Try(files[i], () =>
            {
                // Lines without ids can be trusted only if there is one for each file.
                Utterance[] all = heard.Value, own = [.. all.Where(part => part.Recording == files[i].Id)];
                if (own.Length == 0 && all.Length == files.Length && all[i].IsNumbered) own = [all[i]];
                if (own.Length == 0) throw Failure(files[i], outcome);
                run.Finish(files[i], new Utterance(files[i].Id, []).WithWords([.. own.SelectMany(part => part.DetailedWords())]));
            });
        }
    }

    private Outcome Run(Dictionary<string, string> values, string folder, Job job)
    {
        string output = values["output"] = Path.Combine(folder, "output");
        List<TextLine> printed = [];
        var lastWords = new Queue<string>();
        IEnumerable<string> arguments = options.Arguments.Select(argument => Placeholder.Replace(argument, match => values[match.Groups[1].Value]));
        int exitCode = ChildProcess.Run(program, arguments, options.WorkingFolder, line => printed.Add(new(printed.Count + 1, line)), Remember, job);
        return new(exitCode, !Uses("output") ? printed : File.Exists(output) ? [.. InputFile.ReadLines(output, null, job)] : null, string.Join(" ", lastWords));

        void Remember(string line)
        {
            if (lastWords.Count == 3) lastWords.Dequeue();
            lastWords.Enqueue(line);
        }
    }

    private Utterance[] Parse(List<TextLine> lines, Job job)
    {
        const string Name = "the recogniser's output";
        TranscriptFormat format = options.OutputFormat == TranscriptFormat.Auto ? TranscriptDetector.Detect(Name, lines) : options.OutputFormat;
        return [.. TranscriptReader.Parse(format, lines, Name, job)];
    }

    private LmAdaptException Failure(AudioFile file, Outcome outcome) => new(
        "DecoderFailed",
        FormattableString.Invariant($"{Path.GetFileName(program)} gave no result for this audio. Check -ArgumentList and -OutputFormat; exit code {outcome.ExitCode}. {outcome.LastWords}").TrimEnd(),
        file.Path);

    private sealed record Outcome(int ExitCode, List<TextLine>? Lines, string LastWords);
}
