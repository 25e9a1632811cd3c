using LmAdapt.Adaptation;
using LmAdapt.Speech;
using LmAdapt.Storage;
using LmAdapt.Tests.Audio;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

/// <summary>The parts of the loop. The Pester tests run the whole of it on real speech.</summary>
public sealed class AdaptiveRecognizerTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_folder_of_clips_is_a_recording_and_so_is_each_long_file()
    {
        foreach (string name in new[] { "monday/part10", "monday/part2", "tuesday/part1" }) Write($"all/{name}.wav", seconds: 1);
        foreach (string name in new[] { "long/first", "long/second" }) Write($"all/{name}.wav", seconds: 41);
        folder.Write("all/long/first.mp4", "the video of first.wav");

        IEnumerable<string> found = Recording.Find(folder["all"], new Job())
            .Select(recording => $"{recording.Name}: {string.Join(" ", recording.Files.Select(Path.GetFileName))}");

        Assert.Equal(["first: first.wav", "second: second.wav", "monday: part2.wav part10.wav", "tuesday: part1.wav"], found);
    }

    [Fact]
    public void Changes_are_runs_of_words_between_those_that_stayed()
    {
        var before = new Transcript("before", [Timed("a", 0, "so the queen be lays her eggs"), Timed("b", 10, "um")]);
        var after = new Transcript("after", [Timed("a", 0, "the queen bee lays her legs there")]);

        Assert.Equal(
            [new("a", 0, "so", ""), new("a", 2, "be", "bee"), new("a", 5, "eggs", "legs there"), new WordChange("b", 10, "um", "")],
            WordChange.Between(before, after, new Job()));
    }

    [NeedsFact("sh", "grep")]
    public void The_second_pass_gets_the_terms_and_gives_them_back_as_typed()
    {
        Write("talk/one.wav", seconds: 2);
        Write("talk/two.wav", seconds: 3);
        folder.Write("talk/torn.wav", "");
        var stages = new List<string>();
        var job = new Job { Threads = 1, OnProgress = (stage, _) => stages.Add(stage) };

        AdaptedTranscript heard = Recognize(job);

        Assert.Equal(["w1 w2", "w1 w2", "w1 w2"], heard.FirstPass.Utterances.Select(utterance => utterance.Text));
        Assert.Equal(["w1 Varroa", "w1 Varroa", "w1 Varroa"], heard.Utterances.Select(utterance => utterance.Text));
        Assert.Equal([0.5, 2.5, 2.5], heard.Utterances.Select(utterance => utterance.GetWords().Last().Start!.Value));
        Assert.All(heard.Utterances, utterance => Assert.Equal("talk", utterance.Recording));
        Assert.Equal("talk: Adapting changed 3 places in 6 words: w2 -> varroa (3 times)", heard.Summary);
        Assert.Equal(["talk: pass 1 of 2", "talk: pass 2 of 2"], stages.Where(stage => stage.Contains(": pass")).Distinct());
    }

    [NeedsFact("sh", "grep")]
    public void The_result_is_stored_whole()
    {
        Write("talk/one.wav", seconds: 1);
        AdaptedTranscript heard = Recognize(new Job());
        StoreFile.Write(folder["heard.bin"], heard, new Job());

        foreach (string path in new[] { folder["heard.bin"], Outside.Checkout("tests/Unit/Stored/adapted-transcript-v1.bin") })
        {
            AdaptedTranscript read = StoreFile.Read<AdaptedTranscript>(path, "a transcript", new Job());
            Assert.Equal(heard.Utterances.SelectMany(utterance => utterance.GetWords()), read.Utterances.SelectMany(utterance => utterance.GetWords()));
            Assert.Equal("w1 w2", read.FirstPass.Utterances[0].Text);
            Assert.Equal(heard.Changes, read.Changes);
            Assert.Contains("varroa", read.Model.Vocabulary.GetWords());
        }
    }

    [Fact]
    public void Tuning_walks_to_the_lowest_point_and_leaves_a_given_weight_alone()
    {
        SearchOptions start = SearchOptions.Default with { LmFactor = 0.3, InsertionPenalty = 0 };
        SearchOptions free = SearchTuner.Tune(start, SearchChoices.None, Bowl, new Job());
        SearchOptions held = SearchTuner.Tune(start, new() { LmFactor = 0.3 }, Bowl, new Job());

        Assert.InRange(free.LmFactor, 0.72, 0.88);
        Assert.Equal(-1.2, free.InsertionPenalty);
        Assert.Equal((0.3, -1.2), (held.LmFactor, held.InsertionPenalty));

        static long Bowl(SearchOptions at) => (long)(1000 * (Math.Pow(at.LmFactor - 0.8, 2) + Math.Pow(at.InsertionPenalty + 1.2, 2)));
    }

    private static Utterance Timed(string id, double start, string text) =>
        new Utterance(id, []).WithWords([.. text.Split(' ').Select((word, i) => (word, new WordDetail(start + i, start + i + 1, null)))]);

    private void Write(string name, double seconds) => folder.Write(name, Sound.Wave(Sound.Tone(300, seconds)));

    private AdaptedTranscript Recognize(Job job)
    {
        // This recogniser hears the term once its model has it.
        string script = folder.Write("decode.sh", """
            word=w2
            grep -q varroa "$1" && word=varroa
            echo "$2 1 0.00 0.50 w1 0.9"
            echo "$2 1 0.50 0.50 $word 0.9"
            """);
        var options = new AdaptiveOptions
        {
            Model = Toy.Model(1),
            Terms = ["Varroa"],
            Recognition = new() { Decoder = "sh", Arguments = [script, "{model}", "{id}", "{audio}"] },
        };
        using var recognizer = new AdaptiveRecognizer(options, job);
        return recognizer.Recognize(folder["talk"], job);
    }
}
