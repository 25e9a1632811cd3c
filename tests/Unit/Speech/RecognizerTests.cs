using LmAdapt.Speech;

namespace LmAdapt.Tests.Speech;

/// <summary>Shell scripts stand in for recognisers here. The real one runs in the Pester tests.</summary>
public sealed class RecognizerTests : IDisposable
{
    private static readonly Lexicon Words = new("toy", Enumerable.Range(0, 12).Select(i => new Pronunciation("w" + i, "AH", null)));

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [NeedsFact("sh")]
    public void A_program_gets_the_model_and_each_file_as_plain_arguments()
    {
        const string Name = "a b;$(touch x) \"{model}'";
        folder.Write($"wav/{Name}.wav", "heard this");
        folder.Write("wav/notes.txt", "not audio");
        RecognitionResult result = Run("""grep -q '^ngram 3=' "${1#--lm=}" && cat "$2" """, "--lm={model}", "{audio}");
        Assert.Equal([(Name, "heard this")], result.Transcript.Utterances.Select(utterance => (utterance.Id, utterance.Text)));
    }

    [NeedsTheory("sh")]
    [InlineData("""[ "$1" = b ] && echo out of luck >&2 && exit 3; echo "$1 1 0.0 0.5 $1 0.9" > "$2" """, "{id}", "{output}", "{audio}")]
    [InlineData("""echo out of luck >&2; while read id path; do [ $id = b ] || echo "$id 1 0.0 0.5 $id 0.9"; done < "$1" """, "{scp}", "", "")]
    public void Finished_utterances_are_kept_when_one_fails(string script, string first, string second, string third)
    {
        foreach (string id in new[] { "a", "b", "c" }) folder.Write($"wav/{id}.wav", "");
        RecognitionResult result = Run(script, first, second, third);
        Assert.Equal([("a", 0.9), ("c", 0.9)], result.Transcript.Utterances.Select(utterance => (utterance.Text, utterance.Confidence!.Value)));
        LmAdaptException failure = Assert.Single(result.Failures);
        Assert.Equal(("DecoderFailed", folder["wav/b.wav"]), (failure.Id, failure.Path));
        Assert.Contains("out of luck", failure.Message);
    }

    [NeedsFact("sh", "chmod", "pocketsphinx_batch")]
    public void After_a_crash_of_PocketSphinx_the_rest_of_its_batch_is_decoded()
    {
        // It dies on the clip that is longer than the others.
        string program = folder.Write("pocketsphinx_batch", """
            #!/bin/sh
            while [ $# -gt 0 ]; do case $1 in -cepdir) d=$2;; esac; shift; done
            while read id; do
              echo "INFO: batch.c(1): Decoding '$id'" >&2
              [ $(wc -c < $d/$id.raw) -gt 100 ] && exit 139
              echo "w1 ($id -5)" >> $d/hyp
            done < $d/ids
            """);
        Outside.Run("chmod", "+x", program);
        foreach (string id in new[] { "a", "b", "c" }) folder.Write($"wav/{id}.wav", Wave(samples: id == "b" ? 80 : 10));
        RecognitionResult result = Recognizer.Recognize(Toy.Model(1), [folder["wav"]], new() { Decoder = program, Lexicon = Words }, new Job());
        Assert.Equal(["w1 (a)", "w1 (c)"], result.Transcript.Utterances.Select(utterance => utterance.ToString()));
        Assert.Equal(folder["wav/b.wav"], Assert.Single(result.Failures).Path);
    }

    [Theory]
    [InlineData(44100, 1, 16, 10, "WrongSampleRate")]
    [InlineData(16000, 2, 16, 10, "WrongAudioFormat")]
    [InlineData(16000, 1, 8, 10, "WrongAudioFormat")]
    [InlineData(16000, 1, 16, 0, "EmptyAudio")]
    public void Unfit_audio_is_named(int rate, short channels, short bits, int samples, string id) =>
        Assert.Equal(id, Assert.Throws<LmAdaptException>(() => WaveFile.Open(folder.Write("a.wav", Wave(rate, channels, bits, samples)), 16000)).Id);

    [Fact]
    public void Only_the_samples_of_a_file_with_further_chunks_reach_the_decoder()
    {
        WaveFile.Open(folder.Write("a.wav", Wave(samples: 2)), 16000).CopySamples(folder["a.raw"]);
        Assert.Equal([7, 7, 7, 7], File.ReadAllBytes(folder["a.raw"]));
    }

    private static byte[] Wave(int rate = 16000, short channels = 1, short bits = 16, int samples = 10) =>
    [
        .. "RIFF\0\0\0\0WAVEfmt \u0010\0\0\0\u0001\0"u8, (byte)channels, 0, .. BitConverter.GetBytes(rate), 0, 0, 0, 0, 2, 0, (byte)bits, 0,
        .. "LIST\u0003\0\0\0odd\0data"u8, .. BitConverter.GetBytes(samples * 2), .. Enumerable.Repeat((byte)7, samples * 2), .. "note\0\0\0\0"u8,
    ];

    private RecognitionResult Run(string script, params string[] arguments) =>
        Recognizer.Recognize(Toy.Model(1), [folder["wav"]], new() { Decoder = "sh", Arguments = [folder.Write("decode.sh", script), .. arguments] }, new Job());
}
