using System.Text.RegularExpressions;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>The audio that gets one adapted model and one transcript: a file, or the clips of a folder.</summary>
/// <param name="Path">The file or the folder.</param>
internal sealed record Recording(string Name, string Path, IReadOnlyList<string> Files)
{
    private const int PaddedDigits = 20;

    private static readonly Regex Number = new("[0-9]+", RegexOptions.CultureInvariant);

    /// <summary>
    /// The recordings at a path. Each folder of clips below it is one, and so is each file in a folder of long ones.
    /// </summary>
    public static IReadOnlyList<Recording> Find(string path, Job job)
    {
        if (!Directory.Exists(path)) return [OfFile(path)];
        ILookup<string?, string> byFolder = AudioFile.InFolder(path).ToLookup(System.IO.Path.GetDirectoryName);
        return [.. byFolder.SelectMany(files => InFolder(files.Key!, [.. files], job))];
    }

    /// <summary>
    /// Gives the utterances of a folder's clips the times that they would have if the clips were played one after another.
    /// </summary>
    public Transcript Join(Transcript heard, AudioSet audio)
    {
        if (Files.Count == 1 && Files[0] == Path) return new(Name, heard.Utterances);

        ILookup<string, Utterance> byFile = heard.Utterances.ToLookup(utterance => utterance.Recording);
        string talk = heard.Talks.Count == 1 ? heard.Talks[0] : Name;
        var joined = new List<Utterance>();
        double elapsed = 0;
        foreach (ClipReader file in audio.Outcomes)
        {
            foreach (Utterance utterance in byFile[file.File.Id])
            {
                Utterance timed = utterance with { Start = utterance.Start ?? 0, End = utterance.End ?? file.Seconds };
                joined.Add(Clip.Delay(timed, elapsed) with { Talk = talk, Recording = Name });
            }

            elapsed += file.Seconds;
        }

        return new(Name, joined);
    }

    private static Recording OfFile(string path) => new(AudioFile.IdOf(path), path, [path]);

    private static IEnumerable<Recording> InFolder(string folder, string[] files, Job job)
    {
        string[] ordered = [.. files.OrderBy(WithPaddedNumbers, StringComparer.Ordinal)];
        string typical = files.OrderBy(file => new FileInfo(file).Length).ElementAt((files.Length - 1) / 2);
        if (IsLong(typical, job))
        {
            Guess.Safe(job, folder, "Most files here are long, so each is a recording of its own.");
            return ordered.Select(OfFile);
        }

        Guess.Safe(job, folder, "Most files here are short, so they are the clips of one recording.");
        return [new(System.IO.Path.GetFileName(folder), folder, ordered)];
    }

    // clip2 was spoken before clip10.
    private static string WithPaddedNumbers(string file) => Number.Replace(file, digits => digits.Value.PadLeft(PaddedDigits, '0'));

    private static bool IsLong(string file, Job job)
    {
        try
        {
            IEnumerable<ReadOnlyMemory<float>> blocks = AudioReader.Read(file, AudioReader.SpeechRate, job.Quiet());
            return !PauseCutter.Default.Cut(blocks, AudioReader.SpeechRate).First().IsWhole;
        }
        catch (LmAdaptException)
        {
            // The file gets its error when it is recognised.
            return false;
        }
    }
}
