using System.Text;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

/// <summary>A damaged transcript is read, scored and written, or refused with an error of ours. Nothing else may happen.</summary>
public sealed class TranscriptMutationTests
{
    private const int MutantsOfEach = 60;

    private static readonly string[] Splinters =
        ["{", "}", "/", "(", ")", "[", "]", "<", ">", "\"", ",", ":", ";", "\t", "\n", "@", "*", "-", "null", "1e300", "99999999999", "\\"];

    private static readonly string[] NistSamples =
    [
        "{ we / { you / @ } } (uh) sow;verb fi- (t-1)\nin {may/june} (t-2)\n",
        "t A ann 0.0 2.0 <o> { we / @ } sow\nt A ann 2.0 3.0 IGNORETIMESEGMENTINSCORING\nt B bo 0.0 2.0 (uh) may\n",
        "t A 0.0 1.0 we 0.9\nt A * * <ALT_BEGIN>\nt A 1.0 1.0 sow\nt A * * <ALT>\nt A * * <ALT_END>\nt B 0.5 0.5 may\n",
    ];

    [Fact]
    public void Every_reader_survives_damage()
    {
        IEnumerable<string> replies = ((IEnumerable<object[]>)ServiceJsonTests.Replies).Select(row => (string)row[1]);
        IEnumerable<string> captions = ((IEnumerable<object[]>)CaptionTests.Files).Select(row => (string)row[0]);
        var random = new SeededRandom(3);
        int read = 0;
        int refused = 0;
        foreach (string sample in replies.Concat(captions).Concat(NistSamples))
        {
            TranscriptFormat format = TranscriptDetector.Detect("talk", Lines(sample));
            Assert.NotEqual(TranscriptFormat.Text, format);
            for (int mutant = 0; mutant < MutantsOfEach; mutant++)
            {
                if (IsUsable(Mutate(sample, random), format)) read++;
                else refused++;
            }
        }

        Assert.True(read > 100 && refused > 100, $"{read} read and {refused} refused");
    }

    private static TextLine[] Lines(string text) => [.. text.Split('\n').Select((line, index) => new TextLine(index + 1, line))];

    private static string Mutate(string sample, SeededRandom random)
    {
        var text = new StringBuilder(sample);
        for (int edits = 1 + random.Next(3); edits > 0 && text.Length > 0; edits--)
        {
            int at = random.Next(text.Length);
            if (random.Next(3) > 0) text.Remove(at, Math.Min(1 + random.Next(8), text.Length - at));
            if (random.Next(3) > 0) text.Insert(at, Splinters[random.Next(Splinters.Length)]);
        }

        return text.ToString();
    }

    private static bool IsUsable(string content, TranscriptFormat format)
    {
        try
        {
            TranscriptDetector.Detect("talk", Lines(content));
            var transcript = new Transcript("talk", TranscriptReader.Parse(format, Lines(content), "talk", new Job()));
            Assert.Equal(0, WordErrorRate.Measure(transcript, transcript, new() { Align = AlignmentUnit.Talk }, new Job()).Substitutions);
            WordErrorRate.Measure(transcript, transcript, new() { MatchFragments = true }, new Job());
            foreach (ITranscriptWriter writer in TranscriptLayout.All.Select(entry => entry.Layout).OfType<ITranscriptWriter>())
            {
                Assert.DoesNotContain(null, writer.Write([.. transcript.Utterances.Where(utterance => utterance.IsTimed)]));
            }

            return true;
        }
        catch (LmAdaptException)
        {
            return false;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException(content, error);
        }
    }
}
