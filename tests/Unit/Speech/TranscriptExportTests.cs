using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

public sealed class TranscriptExportTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Cues_end_at_pauses_and_stay_long_enough_to_read()
    {
        string[] words = Utterance.Split("today we sow the runner beans along the south wall of the garden then we water them");
        // A word takes 0.3 s, and a pause of 0.75 s comes before "then".
        double Start(int word) => (0.3 * word) + (word >= 13 ? 0.75 : 0);
        Utterance talk = new Utterance("talk", []).WithWords([.. words.Select((word, i) => (word, new WordDetail(Start(i), Start(i) + 0.3, 1)))]);
        Assert.Equal(
            "1\n00:00:00,000 --> 00:00:03,900\ntoday we sow the runner beans\nalong the south wall of the garden\n\n"
            + "2\n00:00:04,650 --> 00:00:05,850\nthen we water them\n\n",
            Write(new("talk", [talk]), "a.srt"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Cues_of_any_talk_fit_the_screen_and_keep_every_word(int seed)
    {
        var random = new SeededRandom(seed);
        var words = new List<(string Word, WordDetail Detail)>();
        for (double time = 0; words.Count < 2000;)
        {
            double start = time + (random.Next(12) == 0 ? 2 * random.NextDouble() : 0);
            time = start + 0.1 + (0.5 * random.NextDouble());
            words.Add((new string('x', 1 + random.Next(12)) + words.Count, new(start, time, null)));
        }

        Cue[] cues = [.. Subtitles.Of([new Utterance("talk", []).WithWords(words)])];
        Assert.Equal(words.Select(word => word.Word), cues.SelectMany(cue => cue.Lines).SelectMany(Utterance.Split));
        Assert.All(cues, cue => Assert.True(cue.Lines.Count <= 2 && cue.Lines.All(line => line.Length <= 42) && cue.End - cue.Start <= 7.001));
        Assert.All(cues.Zip(cues.Skip(1), (cue, next) => next.Start - cue.End), gap => Assert.True(gap >= 0));
        Assert.True(cues.Count(cue => cue.End - cue.Start < 0.999) < cues.Length / 50);
        HashSet<double?> starts = [.. cues.Select(cue => cue.Start)];
        IEnumerable<int> afterPauses = Enumerable.Range(1, words.Count - 1).Where(i => words[i].Detail.Start - words[i - 1].Detail.End >= 1);
        Assert.All(afterPauses, i => Assert.Contains(words[i].Detail.Start, starts));
    }

    [Fact]
    public void Ctm_and_stm_are_sorted_by_recording_channel_and_time()
    {
        Transcript mixed = Transcripts.Read("a.stm", "b 1 s 0.0 1.0 w\na B s 0.0 1.0 x\na A s 10.0 11.0 y\na A s 9.0 10.0 z\n");
        Assert.Equal("a A s 9.00 10.00 z\na A s 10.00 11.00 y\na B s 0.00 1.00 x\nb 1 s 0.00 1.00 w\n", Write(mixed, "out.stm"));
        Assert.Equal("a A 9.00 1.00 z\na A 10.00 1.00 y\na B 0.00 1.00 x\nb 1 0.00 1.00 w\n", Write(mixed, "out.ctm"));
    }

    [Fact]
    public void Alternatives_survive_in_ctm_and_give_their_first_reading_elsewhere()
    {
        const string Ctm = "t A 0.00 1.00 we\nt A * * <ALT_BEGIN>\nt A 1.00 1.00 sow\nt A * * <ALT>\nt A 1.00 0.50 so\nt A * * <ALT_END>\n";
        Assert.Equal(Ctm, Write(Transcripts.Read("a.ctm", Ctm), "out.ctm"));
        Assert.Contains("\nwe sow\n", Write(Transcripts.Read("a.ctm", Ctm), "out.srt"));
        Assert.Equal(["uh we sow"], Transcripts.ReadAsCorpus("a.trn", "(uh) we;pronoun {sow/so} { @ / now } (t-1)\n"));
    }

    [Fact]
    public void Every_talk_gets_a_file_that_Windows_can_hold()
    {
        string[] ids = ["a:b", "Talk", "talk", "a?b", "a_b", "con", "NUL.x", new string('é', 150)];
        var transcript = new Transcript("all", ids.Select(id => new Utterance(id, [id])));
        var warnings = new List<string>();
        TranscriptFile.Write(transcript, folder.Root, default, new Job { OnWarning = warnings.Add });
        string[] names = ["a_b~2", "Talk", "talk~2", "a_b~3", "a_b", "con_", "NUL_.x", new string('é', 100)];
        Assert.Equal(ids, names.Select(name => File.ReadAllText(folder[name + ".txt"]).TrimEnd()));
        Assert.Equal(6, warnings.Count);
    }

    [Fact]
    public void A_format_that_is_only_read_is_refused_and_another_can_be_named()
    {
        Assert.Equal("FormatNotWritten", Assert.Throws<LmAdaptException>(() => Write(Transcripts.Of("a"), "out.ass")).Id);
        Assert.Equal("a\n", Write(Transcripts.Of("a"), "out.ass", TranscriptFormat.Text));
    }

    private string Write(Transcript transcript, string name, TranscriptFormat format = default)
    {
        TranscriptFile.Write(transcript, folder[name], format, new Job());
        return File.ReadAllText(folder[name]);
    }
}
