using System.Text;
using LmAdapt.Speech;
using LmAdapt.Tests.Audio;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

/// <summary>Shell scripts stand in for recognisers here.</summary>
public sealed class ExternalRecognizerTests : IDisposable
{
    private readonly TempFolder folder = new();
    private RecognitionOptions options = RecognitionOptions.Default;
    private int threads = 2;

    public void Dispose() => folder.Dispose();

    [NeedsFact("sh")]
    public void A_program_gets_the_model_and_each_file_as_plain_arguments()
    {
        const string Name = "a b;$(touch x) \"{model}'";
        folder.Write($"wav/{Name}.wav", "heard this");
        folder.Write("wav/notes.txt", "not audio");
        RecognitionResult result = Run("""grep -q '^ngram 3=' "${1#--lm=}" && cat "$2" """, "--lm={model}", "{audio}");
        Assert.Equal([$"heard this ({Name})"], Lines(result));
    }

    [NeedsTheory("sh")]
    [InlineData("""[ "$1" = b ] && echo out of luck >&2 && exit 3; echo "$1 1 0.0 0.5 $1 0.9" > "$2" """, "{id}", "{output}", "{audio}")]
    [InlineData("""echo out of luck >&2; while read id path; do [ $id = b ] || echo "$id 1 0.0 0.5 $id 0.9"; done < "$1" """, "{scp}", "", "")]
    public void Finished_utterances_are_kept_when_one_fails(string script, string first, string second, string third)
    {
        Files("a", "b", "c");
        RecognitionResult result = Run(script, first, second, third);
        Assert.Equal([("a", 0.9), ("c", 0.9)], result.Transcript.Utterances.Select(heard => (heard.Text, heard.Confidence!.Value)));
        LmAdaptException failure = Assert.Single(result.Failures);
        Assert.Equal(("DecoderFailed", folder["wav/b.wav"]), (failure.Id, failure.Path));
        Assert.Contains("out of luck", failure.Message);
    }

    [NeedsTheory("sh", "basename")]
    [InlineData("{scp}", """while read id path; do echo "$id sow peas"; done < "$1" """)]
    [InlineData("{scp}", """echo loading; while read id path; do echo "$id sow peas"; done < "$1" """)]
    [InlineData("{scp}", """while read id path; do echo "sow peas ($id)"; done < "$1" """)]
    [InlineData("{list}", """while read path; do echo "$path sow peas"; done < "$1" """)]
    [InlineData("{list}", """while read path; do echo "$(basename $path .wav) sow peas"; done < "$1" """)]
    [InlineData("{list}", """while read path; do echo "sow peas"; done < "$1" """)]
    [InlineData("{id}|{audio}", """echo "$1 sow peas" """)]
    public void Known_ids_are_never_words_whatever_the_threads(string arguments, string script)
    {
        Files("007", "maria", "x");
        for (threads = 1; threads <= 3; threads++)
        {
            Assert.Equal(["sow peas (007)", "sow peas (maria)", "sow peas (x)"], Lines(Run(script, arguments.Split('|'))));
        }
    }

    [NeedsFact("sh", "basename")]
    public void Clips_that_are_named_after_their_one_word_keep_it()
    {
        Files("no", "yes");
        Assert.Equal(["no (no)", "yes (yes)"], Lines(Run("""while read path; do basename $path .wav; done < "$1" """, "{list}")));
    }

    [NeedsTheory("sh")]
    [InlineData("{list}", "echo the graph is missing; exit 1")]
    [InlineData("{scp}", "echo a the graph is missing; exit 1")]
    [InlineData("{audio}", "echo the graph is missing; exit 1")]
    public void What_a_failing_program_prints_is_no_transcript(string argument, string script)
    {
        Files("a");
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => Run(script, argument));
        Assert.Equal("DecoderFailed", error.Id);
        Assert.Contains("the graph is missing", error.Message);
    }

    [NeedsFact("sh")]
    public void Output_in_another_encoding_is_refused_until_that_is_named()
    {
        const string Script = @"printf 'un caf\351 cr\350me\n'";
        Files("a");
        Assert.Contains("-Encoding", Assert.Throws<LmAdaptException>(() => Run(Script, "{audio}")).Message);
        options = options with { Encoding = Encoding.GetEncoding(28591) };
        Assert.Equal(["un café crème (a)"], Lines(Run(Script, "{audio}")));
    }

    [NeedsTheory("sh")]
    [InlineData("""echo sow peas > "$1.txt" """)]
    [InlineData("""mkdir "$1"; echo sow peas > "$1/a.txt" """)]
    public void Output_is_found_under_the_name_that_the_program_makes(string script)
    {
        Files("a");
        Assert.Equal(["sow peas (a)"], Lines(Run(script, "{output}", "{audio}")));
    }

    [NeedsFact("sh")]
    public void The_time_stamps_that_whisper_cpp_prints_are_no_words()
    {
        Files("a");
        const string Script = "echo; echo '[00:00:00.000 --> 00:00:01.500]   sow peas'; echo '[00:00:01.500 --> 00:00:03.000]   in March'";
        Assert.Equal(["sow peas in March (a)"], Lines(Run(Script, "{audio}")));
    }

    [NeedsFact("sh", "grep")]
    public void Odd_names_reach_a_program_as_plain_fields_and_come_back_as_they_were()
    {
        string[] names = ["--help", "two words", "two_words", "x|"];
        foreach (string name in names) folder.Write($"wav/{name}.wav", $"file {Array.IndexOf(names, name)}");
        const string Script = """
            grep -q "$(printf '\r')" "$1" && exit 1
            while read id path rest; do case $id$rest in -*|*'|'*) exit 1;; esac; echo "$id $(cat $path)"; done < "$1"
            """;
        Assert.Equal(names.Select((name, i) => $"file {i} ({name})"), Lines(Run(Script, "{scp}")));
    }

    [NeedsFact("sh")]
    public void A_long_recording_reaches_a_program_in_pieces_and_comes_back_in_its_own_time()
    {
        // Three stretches of sound, with pauses whose middles are at 17.5 s and 35.5 s.
        float[] stretch = Sound.Tone(300, 17);
        float[] pause = new float[Sound.Rate];
        folder.Write("wav/talk.wav", Sound.Wave([.. stretch, .. pause, .. stretch, .. pause, .. stretch]));

        IReadOnlyList<Utterance> heard = Run("""echo "$1 1 2.00 0.50 peas" """, "{id}", "{audio}").Transcript.Utterances;

        Assert.Equal(["talk-0001", "talk-0002", "talk-0003"], heard.Select(piece => piece.Id));
        Assert.All(heard, piece => Assert.Equal(("talk", "talk"), (piece.Talk, piece.Recording)));
        double[] starts = [.. heard.Select(piece => piece.GetWords().Single().Start!.Value)];
        Assert.Equal(2, starts[0]);
        Assert.InRange(starts[1], 19, 20);
        Assert.InRange(starts[2], 37, 38);
    }

    private static IEnumerable<string> Lines(RecognitionResult result) => result.Transcript.Utterances.Select(heard => heard.ToString());

    private void Files(params string[] ids)
    {
        foreach (string id in ids) folder.Write($"wav/{id}.wav", "");
    }

    private RecognitionResult Run(string script, params string[] arguments) => Recognizer.Recognize(
        Toy.Model(1),
        [folder["wav"]],
        options with { Decoder = "sh", Arguments = [folder.Write("decode.sh", script), .. arguments] },
        new Job { Threads = threads });
}
