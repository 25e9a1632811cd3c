namespace LmAdapt.Text;

/// <summary>A format of captions. It supplies the cues; what is not speech is taken out of them here, alike for every format.</summary>
internal abstract class CaptionLayout : TranscriptLayout
{
    public override bool BreaksSentences => true;

    public override IEnumerable<Utterance> Read(TranscriptSource source) => source.Numbered(Utterances(ReadCues(source), source));

    public static IEnumerable<Utterance> Utterances(IEnumerable<Cue> cues, TranscriptSource source)
    {
        List<Caption> captions = [.. cues.Select(CaptionMarkup.Strip)];
        ScrollingCaptions.DropRepeats(captions, source);
        SpeakerLabels.TakeOff(captions, source);
        var sounds = new SoundDescriptions();
        foreach (Caption caption in captions)
        {
            string[] words = Utterance.Split(sounds.Remove(string.Join("\n", caption.Lines)));
            if (words.Length == 0) continue;
            yield return Utterance.Unnamed with
            {
                Words = words,
                Start = caption.Cue.Start,
                End = caption.End,
                Speaker = caption.Speaker,
                Line = caption.Cue.Line,
            };
        }
    }

    protected abstract IEnumerable<Cue> ReadCues(TranscriptSource source);
}
