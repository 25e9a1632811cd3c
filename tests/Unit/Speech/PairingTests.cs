using LmAdapt.Speech;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

/// <summary>However two transcripts name their utterances, each meets its partner.</summary>
public sealed class PairingTests
{
    private const string Stm = "Call a ann 0.0 2.0 we sow\nCall b bo 0.0 2.0 in may\n";

    private readonly List<string> warnings = [];

    [Theory]
    [InlineData("QX007S0412W0033 we sow\nQX007S0412W0034 in may\n", "QX007S0412W0034 in may\nQX007S0412W0033 we so\n", 0)]
    [InlineData("Talk_1 we sow\nTalk_2 in may\n", "talk_2 in may\ntalk_1 we so\n", 0)]
    [InlineData("wav/one.wav\twe sow\nwav/two.wav\tin may\n", "two in may\none we so\n", 0)]
    [InlineData("we sow (one-1)\nin may (two-1)\n", "two-1.wav|in may\none-1.wav|we so\n", 0)]
    [InlineData("path\tsentence\none.mp3\twe sow\ntwo.mp3\tin may\n", "id,text\ntwo,in may\none,we so\n", 0)]
    [InlineData("1 we sow\n2 in may\n", "2 in may\n1 we so\n", 1)]
    [InlineData("ann we sow\nbo in may\n", "bo in may\nann we so\n", 1)]
    [InlineData("we sow (ann)\nin may (bo)\n", "in may (bo)\nwe so (ann)\n", 1)]
    [InlineData("we sow\nin may\n", "we so\nin may\n", 0)]
    [InlineData("covid-19 came in may\n", "covid-19 come in may\n", 0)]
    [InlineData("QX007S0412W0033 we sow in may\n", "QX007S0412W0033 we so in may\n", 0)]
    public void Ids_of_any_shape_are_found_and_a_guess_is_said_aloud(string reference, string hypothesis, int guesses)
    {
        WordErrorResult result = Measure(Transcripts.Read("r.txt", reference), Transcripts.Read("h.txt", hypothesis));
        Assert.Equal((1, 4, guesses), (result.Errors, result.Words, warnings.Count));
    }

    [Fact]
    public void Aligning_whole_talks_takes_doubtful_ids_for_words() => Assert.Equal(
        6, Measure(Transcripts.Read("r.txt", "1 we sow\n2 in may\n"), Transcripts.Read("h.txt", "1 we so\n2 in may\n"), new() { Align = AlignmentUnit.Talk }).Words);

    [Fact]
    public void Ids_that_differ_only_in_case_within_a_file_stay_apart() =>
        Assert.Equal(0, Measure(Transcripts.Read("r.trn", "a (x1)\nb (X1)\n"), Transcripts.Read("h.trn", "b (X1)\na (x1)\n")).Errors);

    [Fact]
    public void Recordings_and_channels_match_in_any_case()
    {
        Transcript heard = Transcripts.Read("h.ctm", "CALL A 0.1 0.5 we\nCALL B 0.2 0.5 in\nCALL A 1.0 0.5 sow\nCALL B 1.1 0.5 may 0,91\n");
        Assert.Equal(0, Measure(Transcripts.Read("r.stm", Stm), heard).Errors);
        Assert.Equal(0.91, heard.Utterances[1].Confidence);
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_channel_that_the_reference_lacks_is_an_error_unless_whole_talks_are_aligned()
    {
        Transcript said = Transcripts.Read("r.stm", Stm);
        Transcript heard = Transcripts.Read("h.ctm", "Call 1 0.1 0.5 we\nCall 1 1.0 0.5 sow\nCall 2 0.2 0.5 in\nCall 2 1.1 0.5 may\n");
        Assert.Equal("ChannelNotFound", Assert.Throws<LmAdaptException>(() => Measure(said, heard)).Id);
        Assert.Equal(0, Measure(said, heard, new() { Align = AlignmentUnit.Talk }).Errors);
    }

    [Theory]
    [InlineData("Call A 0.1 0.5 we\nCall A 1.0 0.5 sow\n", 2)]
    [InlineData("", 4)]
    public void What_the_hypothesis_lacks_is_deleted_aloud(string ctm, int deletions)
    {
        Transcript heard = Transcripts.Read("h.ctm", ctm, new TranscriptReadOptions { IsHypothesis = true }, warnings);
        WordErrorResult result = Measure(Transcripts.Read("r.stm", Stm), heard);
        Assert.Equal((deletions, deletions), (result.Deletions, result.Errors));
        Assert.Contains("-SkipMissing", Assert.Single(warnings));
    }

    [Fact]
    public void A_recording_in_pieces_meets_its_one_line()
    {
        var heard = new Transcript("h", [Utterance.OfPosition("t-1", 1, ["we"]), Utterance.OfPosition("t-1", 2, ["sow"]), new("t-2", ["in"])]);
        Assert.Equal(0, Measure(Transcripts.Read("r.trn", "in (t-2)\nwe sow (t-1)\n"), heard).Errors);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("m.json")]
    [InlineData("m.jsonl")]
    [InlineData("m.bin")]
    public void A_manifest_is_its_own_reference_even_after_it_is_written(string name)
    {
        using var folder = new TempFolder();
        Transcript manifest = Transcripts.Read("m.json", """{"audio_filepath": "a.wav", "text": "we sow peas", "pred_text": "we so peas"}""");
        if (name == "m.bin") StoreFile.Write(folder[name], manifest, new Job());
        else TranscriptFile.Write(manifest, folder[name], TranscriptFormat.JsonLines, new Job());
        Transcript read = TranscriptFile.Read([folder[name]], new Job());
        Assert.Equal(["we so peas"], read.Texts());
        Assert.Equal("33.33% (1 of 3)", Measure(read, read).ToString());
    }

    private WordErrorResult Measure(Transcript reference, Transcript hypothesis, ScoringOptions? options = null) =>
        WordErrorRate.Measure(reference, hypothesis, options ?? new(), new Job { OnWarning = warnings.Add });
}
