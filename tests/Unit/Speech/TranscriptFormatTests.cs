using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

public sealed class TranscriptFormatTests : IDisposable
{
    private const string Whisper = """
        {"text": " Good morning. Café", "segments": [
          {"id": 0, "start": 0.5, "end": 1.5, "text": " Good morning.", "avg_logprob": -9, "words": [
            {"word": " Good", "start": 0.5, "end": 0.75, "probability": 0.5}, {"word": " morning.", "start": 1, "end": 1.5, "probability": 1}]},
          {"id": 1, "start": 3661.25, "end": 3662, "text": " Caf\u00e9", "avg_logprob": 0}]}
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(";; comment\na b (t-1 -500)\n\nc (t-2)")]
    [InlineData("t-1 a b\r\nt-2\tc\r\n")]
    [InlineData("t-1 1 0.5 0.1 b 0.9\nt-2 1 0.0 0.1 c\nt-1 1 0.1 0.1 a 1.0001\n")]
    [InlineData(";; LABEL\nt 1 ann 0.0 1.0 <o,f0,female> a b\nt 1 bob 1.0 2.0 c\n")]
    [InlineData("\uFEFF1\n00:00:01,000 --> 00:00:02,000\n- <i>a</i>\n{\\an8}b [music]\n\n2\n00:00:02,000 --> 00:00:03,000\n(door slams)\n\n3\n00:00:03,000 --> 00:00:04,000\nANN LEE: c")]
    [InlineData("1\n00:00:01,000 --> 00:00:02,000\na\n\nb\n\n2\n00:00:03,000 --> 00:00:04,000\nc\n3\n00:00:04,000 --> 00:00:05,000\n♪\n")]
    [InlineData("0:00:05.440,0:00:09.360\na b\n\n0:00:09.360,0:00:15.320\nc\n")]
    [InlineData("WEBVTT\nKind: captions\n\nNOTE not\nspoken\n\nintro\n00:01.000 --> 00:02.000 line:0\n<v Ann>a b &lt;&lt;plays\n\n00:02.000 --> 00:03.000\npiano&gt;&gt; c\n")]
    [InlineData("WEBVTT\n\n00:01.000 --> 00:02.000\n \na<00:00:01.500><c> b</c>\n\n00:02.000 --> 00:02.010\na b\n\n00:02.010 --> 00:03.000\na b\nc\n")]
    [InlineData("""{"segments": [{"text": " a b"}, {"text": "c"}]}""")]
    [InlineData("{\n\"transcription\": [{\"offsets\": {\"from\": 0, \"to\": 900}, \"text\": \"a b\"}, {\"text\": \"c\"}]}")]
    [InlineData("{\"id\": 7, \"text\": \"a b\"}\n\n{\"audio_filepath\": \"x/y.wav\", \"text\": \"c\", \"duration\": 1}\n")]
    public void Every_format_is_known_by_its_content_and_gives_only_the_words(string content) =>
        Assert.Equal(["a b", "c"], Transcripts.Read("talk.txt", content).Texts());

    [Theory]
    [InlineData("it was published (1999)")]
    [InlineData("covid-19 spread\ncovid-19 slowed")]
    [InlineData("1 one\n2 two")]
    [InlineData("10:30 was early\n11:15 was late")]
    [InlineData("we met at 10:30\nand left at 11:15")]
    [InlineData("he paused (laughter)\nshe left (applause)")]
    public void Prose_that_resembles_a_format_keeps_all_its_words(string content) => Assert.Equal(content.Split('\n'), Transcripts.Read("talk.txt", content).Texts());

    [Theory]
    [InlineData("a.trn", "a (t-1)\nb c\n", "InvalidTranscript", 2)]
    [InlineData("a.trn", "a (t-1)\nb (t-2)\nc (t-1)\n", "DuplicateUtterance", 3)]
    [InlineData("a.ctm", "t 1 0.1 0.2 a\nt 1 0:3 0.2 b\n", "InvalidTranscript", 2)]
    [InlineData("a.ctm", "t 1 0.1 0.2 a\nt 1 * * <ALT_BEGIN>\nt 1 0.3 0.2 b\n", "InvalidTranscript", 2)]
    [InlineData("a.tsv", "start\tend\ttext\n0\tsoon\ta\n", "InvalidTranscript", 2)]
    [InlineData("a.csv", "who,what\nann,we sow\n", "NoTextColumn", 1)]
    [InlineData("a.ass", "[Events]\nDialogue: 0,0:00:01.00\n", "InvalidTranscript", 2)]
    [InlineData("a.ttml", "<tt>\n<body>\n<p begin='soon'>a</p>", "InvalidTranscript", 3)]
    [InlineData("a.TextGrid", "\"ooTextFile\"\n\"TextGrid\"\n0 1 <exists> 1\n\"IntervalTier\"", "InvalidTranscript", 4)]
    [InlineData("a.stm", "t 1 ann 2.0 1.0 a\n", "InvalidTranscript", 1)]
    [InlineData("a.srt", "1\n00:00:01,000 --> soon\na\n", "InvalidTranscript", 2)]
    [InlineData("a.json", "{\"segments\": [\n{\"text\": \"a\"},\n{\"text\": ", "InvalidJson", 3)]
    [InlineData("a.jsonl", "{\"text\": \"a\"}\n{\"body\": \"b\"}\n", "InvalidTranscript", 2)]
    [InlineData("a.trn", "\n", "EmptyTranscript", 0)]
    public void A_fault_is_named_with_its_line(string name, string content, string id, int line)
    {
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => Transcripts.Read(name, content));
        Assert.Equal((id, line, name), (error.Id, (int)error.Line, Path.GetFileName(error.Path)));
    }

    [Fact]
    public void Whisper_gives_ids_times_and_confidences() => AssertIsTheWhisperSample(Transcripts.Read("talk.json", Whisper));

    [Fact]
    public void The_first_stored_form_still_opens() =>
        AssertIsTheWhisperSample(TranscriptFile.Read([Outside.Checkout("tests/Unit/Stored/transcript-v1.bin")], new Job()));

    [Fact]
    public void The_second_stored_form_keeps_notation_answers_and_terms()
    {
        Transcript stored = TranscriptFile.Read([Outside.Checkout("tests/Unit/Stored/transcript-v2.bin")], new Job());
        Assert.Equal(["{ a / b }", "we so"], stored.Texts());
        Assert.Equal(["{ a / b }", "we sow"], stored.AsReference().Texts());
        Assert.Equal([true, false], stored.Utterances.Select(utterance => utterance.IsNist));
        Assert.Equal("OpenShift", Assert.Single(stored.Terms!.Terms).Text);
    }

    [Fact]
    public void Ctm_words_keep_their_order_where_one_time_slips_a_little()
    {
        IEnumerable<string> lines = Enumerable.Range(0, 100).Select(i => FormattableString.Invariant($"t 1 {(i == 50 ? 48.9 : i):0.0} 0.5 w{i}\n"));
        Assert.Contains("w49 w50 w51", Transcripts.Read("a.ctm", string.Concat(lines)).Texts()[0]);
    }

    [Fact]
    public void A_column_can_be_named() => Assert.Equal(
        ["we sow"], Transcripts.Read("a.csv", "who,what\nann,we sow\n", new TranscriptReadOptions { Column = "what" }, []).Texts());

    [Theory]
    [InlineData("talk.json")]
    [InlineData("talk.jsonl.gz")]
    [InlineData("talk.bin")]
    public void Json_and_the_stored_form_lose_nothing(string name)
    {
        Transcript transcript = Transcripts.Read("talk.json", Whisper);
        if (name == "talk.bin") StoreFile.Write(folder[name], transcript, new Job());
        else TranscriptFile.Write(transcript, folder[name], default, new Job());
        AssertIsTheWhisperSample(TranscriptFile.Read([folder[name]], new Job()));
    }

    [Theory]
    [InlineData("a.trn", "Good morning. (talk-0001)\nCafé (talk-0002)\n")]
    [InlineData("text", "talk-0001 Good morning.\ntalk-0002 Café\n")]
    [InlineData("a.txt", "Good morning.\nCafé\n")]
    [InlineData("a.ctm", "talk 1 0.50 0.25 Good 0.500\ntalk 1 1.00 0.50 morning. 1.000\ntalk 1 3661.25 0.75 Café 1.000\n")]
    [InlineData("a.stm", "talk 1 talk 0.50 1.50 Good morning.\ntalk 1 talk 3661.25 3662.00 Café\n")]
    [InlineData("a.srt", "1\n00:00:00,500 --> 00:00:01,500\nGood morning.\n\n2\n01:01:01,250 --> 01:01:02,000\nCafé\n\n")]
    [InlineData("a.vtt", "WEBVTT\n\n00:00:00.500 --> 00:00:01.500\nGood morning.\n\n01:01:01.250 --> 01:01:02.000\nCafé\n\n")]
    public void The_name_chooses_what_is_written(string name, string expected)
    {
        TranscriptFile.Write(Transcripts.Read("talk.json", Whisper), folder[name], default, new Job());
        Assert.Equal(expected, File.ReadAllText(folder[name]));
    }

    [Fact]
    public void A_format_that_cannot_hold_the_transcript_is_refused()
    {
        Transcript two = Transcripts.Read("a.ctm", "../a 1 0.0 1.0 x\nb 1 0.0 1.0 y\n");
        Assert.Equal("NoTimes", Assert.Throws<LmAdaptException>(() => TranscriptFile.Write(Transcripts.Of("a"), folder["a.srt"], default, new Job())).Id);
        Assert.Equal("SeveralRecordings", Assert.Throws<LmAdaptException>(() => TranscriptFile.Write(two, folder["a.srt"], default, new Job())).Id);
        TranscriptFile.Write(two, folder.Root, TranscriptFormat.Srt, new Job());
        Assert.Equal([".._a.srt", "b.srt"], Directory.GetFiles(folder.Root).Select(Path.GetFileName).OrderBy(name => name, StringComparer.Ordinal));
    }

    [Fact]
    public void As_a_corpus_each_talk_is_a_document()
    {
        SentenceList sentences = Transcripts.Read("a.trn", "a b (x-1)\nc (y-1)\n(x-2)\nd (x-3)\n").ToCorpus().Read(new Job());
        Assert.Equal(["x: a b, d", "y: c"], sentences.Documents.Select(talk => $"{talk.Name}: {string.Join(", ", talk.Sentences.Select(sentences.Text))}"));
    }

    [NeedsFact(Data = true)]
    public void Real_subtitles_leave_no_times_labels_or_markup()
    {
        foreach (string path in Directory.GetFiles(Outside.Data("formats/subtitles")))
        {
            string text = string.Join("\n", TranscriptFile.Read([path], new Job()).Texts());
            Assert.True(text.Length > 1000, path);
            Assert.DoesNotMatch(@"\d:\d\d[.,]\d|[<>\[]|&[lg]t|AUDIENCE|Prof:|WEBVTT|Kind:|whooshing", text);
        }
    }

    private static void AssertIsTheWhisperSample(Transcript transcript)
    {
        Assert.Equal(["talk"], transcript.Talks);
        Assert.Equal([(0.5, 1.5, 0.75), (3661.25, 3662, 1)], transcript.Utterances.Select(part => (part.Start!.Value, part.End!.Value, part.Confidence!.Value)));
        Assert.Equal(
            [new("talk-0001", "Good", 0.5, 0.75, 0.5), new("talk-0001", "morning.", 1, 1.5, 1), new SpokenWord("talk-0002", "Café", null, null, 1)],
            transcript.Utterances.SelectMany(utterance => utterance.GetWords()));
    }
}
