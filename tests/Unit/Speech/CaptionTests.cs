using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

public sealed class CaptionTests
{
    private readonly List<string> warnings = [];

    /// <summary>In all of these, "we plant beans" is shown from 1 to 2.5 s, and "in May" from 61 to 62 s.</summary>
    public static TheoryData<string> Files =>
    [
        "1\n00:00:01,000 —> 00:00:02,500\nwe plant<br>beans\n\n2\n00:01:01:000 -> 00:01:02:000\nin<BR />May\n",
        "[INFORMATION]\n[TITLE]Garden\n[END INFORMATION]\n[SUBTITLE]\n[COLF]&HFFFFFF,[STYLE]bd\n00:00:01.00,00:00:02.50\nwe plant[br]beans\n\n"
            + "00:01:01.00,00:01:02.00\nin May\n",
        "start\tend\ttext\n1000\t2500\twe plant beans\n61000\t62000\tin May\n",
        "start,end,text\n1000,2500,\" we plant beans\"\n61000,62000,\" in May\"\n",
        "Garden talk\n\nText;Start (s);End (s)\nwe plant beans;1;2,5\nin May;61;62\n",
        "1.000000\t2.500000\twe plant beans\n61.000000\t62.000000\tin May\n",
        "\n[00:00:01.000 --> 00:00:02.500]   we plant beans\n[00:00:30.000 --> 00:00:40.000]   [BLANK_AUDIO]\n[01:01.000 --> 01:02.000]  in May\n",
        "[ti:Garden]\n[00:01.00]we plant beans\n[00:02.50]\n[01:01.00]in May\n[01:02.00]\n",
        """
        [Script Info]
        Title: Garden
        [V4+ Styles]
        Format: Name, Fontname
        Style: Default,Arial
        [Events]
        Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
        Dialogue: 0,0:01:01.00,0:01:02.00,Default,,0,0,0,,in\hMay{check this}
        Comment: 0,0:00:00.00,0:00:01.00,Default,,0,0,0,,not shown
        Dialogue: 0,0:00:01.00,0:00:02.50,Default,,0,0,0,,{\i1}we{\i0} plant\Nbeans
        Dialogue: 1,0:00:01.00,0:00:02.50,Default,,0,0,0,,{\bord3}we plant\Nbeans
        Dialogue: 0,0:00:03.00,0:00:04.00,Default,,0,0,0,,{\p1}m 0 0 l 10 10{\p0}
        """,
        """
        <?xml version="1.0" encoding="utf-8"?>
        <tt xmlns="http://www.w3.org/ns/ttml" xmlns:ttp="p" xmlns:tts="s" ttp:tickRate="1000" ttp:frameRate="24">
          <head><metadata><title>Garden</title></metadata></head>
          <body><div><p begin="1000t" end="00:00:02:12">we <span>pl</span>ant<br/>beans<span tts:ruby="text">x</span></p></div>
          <div begin="1m"><p begin="1s" dur="1000ms">in
            May<metadata>a note</metadata></p></div></body>
        </tt>
        """,
        """<?xml version="1.0"?><transcript><text start="1" dur="1.5">we plant beans</text><text start="61" dur="1">in May</text></transcript>""",
        """
        File type = "ooTextFile"
        Object class = "TextGrid"
        0 62 <exists> 3
        "TextTier" "pitch" 0 62 1 1.2 "120"
        "IntervalTier" "phones" 0 62 2 1 1.2 "W" 1.2 1.5 "IY"
        "IntervalTier" "words" 0 62 7 0 1 "" 1 1.5 "we" 1.5 2 "plant" 2 2.5 "beans" 2.5 61 "sil" 61 61.5 "in" 61.5 62 "May"
        """,
        """
        File type = "ooTextFile"
        Object class = "TextGrid"
        xmin = 0
        xmax = 62
        tiers? <exists>
        size = 1
        item []:
            item [1]:
                class = "IntervalTier"
                name = "Ann"
                xmin = 0
                xmax = 62
                intervals: size = 2
                intervals [1]:
                    xmin = 1
                    xmax = 2.5
                    text = "we plant
        beans"
                intervals [2]:
                    xmin = 61
                    xmax = 62
                    text = "in May"
        """,
    ];

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_format_is_known_by_its_content_and_gives_words_and_times(string content)
    {
        Assert.Equal(
            [("we plant beans", 1, 2.5), ("in May", 61, 62)],
            Read(content).Utterances.Select(part => (part.Text, part.Start!.Value, part.End!.Value)));
        Assert.Equal(["we plant beans", "in May"], Transcripts.ReadAsCorpus("talk.txt", content));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("0:00\nwe plant\nbeans\n0:04\nin May\n", null)]
    [InlineData("Ann Lee  0:00\nwe plant beans\n\nAnn Lee  0:04\nin May\n", "Ann Lee")]
    [InlineData("[00:00:00] Ann: we plant beans\n[00:00:04] Ann: in May\n", "Ann")]
    public void A_time_stamp_lasts_until_the_next(string content, string? speaker)
    {
        Utterance first = Read(content).Utterances[0];
        Assert.Equal(("we plant beans", 0, 4, speaker), (first.Text, first.Start, first.End, first.Speaker));
    }

    [Theory]
    [InlineData("we plant beans in early may", "0 2 we plant beans", "2 2.01 we plant beans", "2.01 4 we plant beans\nin early may")]
    [InlineData("a b c d", "0 1 a", "1 2 a\nb", "2 3 a\nb\nc", "3 4 b\nc\nd")]
    [InlineData("we plant red beans", "0 1 we", "1 2 we plant", "2 3 we plant red", "3 4 we plant red beans")]
    [InlineData("we plant", "0 1 <u>we</u> plant", "1 1.5 we plant", "1.5 2 we <u>plant</u>")]
    [InlineData("no no", "0 1 no", "1 2 no")]
    [InlineData("no no way", "0 1 no", "1 2 no way")]
    [InlineData("sing sing", "0 1 <i>sing</i>", "5 6 sing")]
    public void Words_that_are_only_shown_again_count_once(string expected, params string[] cues)
    {
        Transcript transcript = Read(Srt(cues));
        Assert.Equal(expected, string.Join(" ", transcript.Texts()));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Scrolling_on_little_evidence_is_said_aloud_and_a_pause_undoes_it()
    {
        Assert.Equal(["yes", "no"], Read(Srt("0 1 yes", "1 2 yes\nno")).Texts());
        Assert.Contains("scroll", Assert.Single(warnings));
        Assert.Equal(["yes", "yes no"], Read(Srt("0 1 yes", "1.5 2 yes\nno")).Texts());
    }

    [Theory]
    [InlineData("Mia van der Meer", "Mia van der Meer")]
    [InlineData("Okafor, Ben", "Okafor, Ben")]
    [InlineData("ben.o", "ben.o")]
    [InlineData("[SPEAKER_01]", "SPEAKER_01")]
    [InlineData("Mia (she/her)", "Mia (she/her)")]
    [InlineData("Ben", "Ben")]
    [InlineData("田中", "田中")]
    public void A_label_is_what_recurs_at_the_start_of_cues(string label, string speaker)
    {
        Transcript transcript = Read(Srt($"0 1 {label}: dig here", $"2 3 {label}: then sow", "4 5 Note: keep them wet.", "6 7 she said: go"));
        Assert.Equal(["dig here", "then sow", "Note: keep them wet.", "she said: go"], transcript.Texts());
        Assert.Equal([speaker, speaker, null, null], transcript.Utterances.Select(part => part.Speaker));
    }

    [Fact]
    public void A_lone_name_among_labels_is_kept_aloud_and_capitals_make_it_a_label()
    {
        Assert.Equal(["a", "b", "Bo: c"], Read(Srt("0 1 Ann: a", "2 3 Ann: b", "4 5 Bo: c")).Texts());
        Assert.Contains("'Bo: c'", Assert.Single(warnings));
        Assert.Equal(["a", "b", "c"], Read(Srt("0 1 Ann: a", "2 3 Ann: b", "4 5 BO: c")).Texts());
    }

    [Fact]
    public void A_doubtful_tier_is_said_aloud_and_can_be_named()
    {
        const string Grid = """
            File type = "ooTextFile"
            Object class = "TextGrid"
            0 2 <exists> 2
            "IntervalTier" "French" 0 2 1 0 2 "nous plantons des haricots"
            "IntervalTier" "English" 0 2 1 0 2 "we plant ""runner"" beans"
            """;
        Assert.Equal(["nous plantons des haricots"], Read(Grid).Texts());
        Assert.Contains("-Column", Assert.Single(warnings));
        Assert.Equal(["we plant \"runner\" beans"], Transcripts.Read("a.TextGrid", Grid, new TranscriptReadOptions { Column = "english" }, warnings).Texts());
    }

    [Fact]
    public void An_entity_in_timed_text_is_never_expanded()
    {
        const string Xml = """<!DOCTYPE tt [<!ENTITY x "boom">]><tt xmlns="t"><body><p begin="0s" end="1s">&x;</p></body></tt>""";
        Assert.Equal("InvalidTranscript", Assert.Throws<LmAdaptException>(() => Transcripts.Read("a.ttml", Xml)).Id);
    }

    /// <summary>Subtitles of cues that are written "start end text".</summary>
    private static string Srt(params string[] cues) => string.Concat(cues.Select(cue => cue.Split([' '], 3))
        .Select(cue => $"{Times.Clock(Times.Number(cue[0])!.Value, ',')} --> {Times.Clock(Times.Number(cue[1])!.Value, ',')}\n{cue[2]}\n\n"));

    private Transcript Read(string content) => Transcripts.Read("talk.txt", content, new TranscriptReadOptions(), warnings);
}
