using LmAdapt.Speech;
using LmAdapt.Tests.Audio;

namespace LmAdapt.Tests.Speech;

/// <summary>A shell script stands in for PocketSphinx here. The real one runs in the Pester tests.</summary>
public sealed class PocketSphinxTests : IDisposable
{
    // As version 5 does, it refuses -remove_silence on its command line and logs its progress only if asked to.
    // It dies on a clip of over 100 bytes.
    private const string Version5 = """
        #!/bin/sh
        while [ $# -gt 0 ]; do
          case $1 in -cepdir) d=$2;; -argfile) a=$2;; -remove_silence) echo "ERROR: Unknown argument name '$1'" >&2; exit 1;; esac
          shift
        done
        while read id; do
          grep -q -e '-loglevel INFO' $a && echo "INFO: batch.c(1): Decoding '$id'" >&2
          [ $(wc -c < $d/$id.raw) -gt 100 ] && exit 139
          echo "w1 ($id -5)" >> $d/hyp
        done < $d/ids
        """;

    private static readonly Lexicon Words = new("toy", Enumerable.Range(0, 12).Select(i => new Pronunciation("w" + i, "AH", null)));

    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [NeedsFact("sh", "chmod")]
    public void After_a_crash_the_rest_of_the_batch_is_decoded()
    {
        foreach (string id in new[] { "a", "b", "c" }) Write(id, level: 0.1f, samples: id == "b" ? 80 : 10);
        RecognitionResult result = Run();
        Assert.Equal(["w1 (a)", "w1 (c)"], result.Transcript.Utterances.Select(utterance => utterance.ToString()));
        Assert.Equal(folder["wav/b.wav"], Assert.Single(result.Failures).Path);
    }

    [NeedsFact("sh", "chmod")]
    public void Silence_is_not_decoded_and_is_named()
    {
        Write("a", level: 0.1f, samples: 10);
        Write("b", level: 0, samples: 10);
        Assert.Equal(["w1", ""], Run().Transcript.Utterances.Select(utterance => utterance.Text));
        Assert.Contains(warnings, warning => warning.Contains("b.wav") && warning.Contains("silent"));
    }

    private void Write(string id, float level, int samples) => folder.Write($"wav/{id}.wav", Sound.Wave([.. Enumerable.Repeat(level, samples)]));

    private RecognitionResult Run()
    {
        string program = folder.Write("pocketsphinx_batch", Version5);
        Outside.Run("chmod", "+x", program);
        folder.Write("acoustic/mdef", "");
        var options = new RecognitionOptions { Decoder = program, AcousticModel = folder["acoustic"], Lexicon = Words };
        return Recognizer.Recognize(Toy.Model(1), [folder["wav"]], options, new Job { OnWarning = warnings.Add });
    }
}
