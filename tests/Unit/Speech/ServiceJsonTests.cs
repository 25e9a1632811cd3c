using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

/// <summary>Each sample is model-written in the shape that its service documents.</summary>
public sealed class ServiceJsonTests
{
    /// <summary>In all of these, Ann says "We plant." from 0.5 to 1.5 s, and Bo "Beans." from 3 to 4 s.</summary>
    public static TheoryData<string, string> Replies => new()
    {
        {
            "Amazon", """
            {"jobName": "j", "results": {"transcripts": [{"transcript": "We plant. Beans."}],
             "speaker_labels": {"segments": [
              {"items": [{"start_time": "0.5", "speaker_label": "Ann"}, {"start_time": "1.0", "speaker_label": "Ann"}]},
              {"items": [{"start_time": "3.0", "speaker_label": "Bo"}]}]},
             "items": [
              {"start_time": "0.5", "end_time": "1.0", "type": "pronunciation", "alternatives": [{"confidence": "0.5", "content": "We"}]},
              {"start_time": "1.0", "end_time": "1.5", "type": "pronunciation", "alternatives": [{"confidence": "0.75", "content": "plant"}]},
              {"type": "punctuation", "alternatives": [{"confidence": "0.0", "content": "."}]},
              {"start_time": "3.0", "end_time": "4.0", "type": "pronunciation", "alternatives": [{"confidence": "1.0", "content": "Beans"}]},
              {"type": "punctuation", "alternatives": [{"confidence": null, "content": "."}]}]}}
            """
        },
        {
            "Amazon Call Analytics", """
            {"Transcript": [
             {"Content": "We plant.", "BeginOffsetMillis": 500, "EndOffsetMillis": 1500, "ParticipantRole": "Ann", "Items": [
              {"Type": "pronunciation", "Confidence": 0.5, "Content": "We", "BeginOffsetMillis": 500, "EndOffsetMillis": 1000},
              {"Type": "pronunciation", "Confidence": 0.75, "Content": "plant", "BeginOffsetMillis": 1000, "EndOffsetMillis": 1500}]},
             {"Content": "Beans.", "BeginOffsetMillis": 3000, "EndOffsetMillis": 4000, "ParticipantRole": "Bo", "Items": [
              {"Type": "pronunciation", "Confidence": 1, "Content": "Beans", "BeginOffsetMillis": 3000, "EndOffsetMillis": 4000}]}]}
            """
        },
        {
            "Azure batch", """
            {"source": "s", "combinedRecognizedPhrases": [{"display": "We plant. Beans."}], "recognizedPhrases": [
             {"speaker": "Bo", "channel": 0, "offset": "PT3S", "duration": "PT1S", "nBest": [{"confidence": 0.1, "display": "Beans.",
              "words": [{"word": "beans", "offset": "PT3S", "duration": "PT1S", "confidence": 1}]}, {"display": "Means."}]},
             {"speaker": "Ann", "channel": 0, "offsetInTicks": 5000000.0, "durationInTicks": 10000000.0, "nBest": [{"display": "We plant.",
              "words": [{"word": "we", "offsetInTicks": 5000000, "durationInTicks": 5000000, "confidence": 0.5},
                        {"word": "plant", "offsetInTicks": 10000000, "durationInTicks": 5000000, "confidence": 0.75}]}]}]}
            """
        },
        {
            "Azure SDK", """
            {"RecognitionStatus": "Success", "SpeakerId": "Ann", "Offset": 5000000, "Duration": 10000000, "NBest": [{"Display": "We plant.",
              "Words": [{"Word": "we", "Offset": 5000000, "Duration": 5000000, "Confidence": 0.5},
                        {"Word": "plant", "Offset": 10000000, "Duration": 5000000, "Confidence": 0.75}]}]}
            {"RecognitionStatus": "NoMatch", "Offset": 15000000, "Duration": 15000000}
            {"RecognitionStatus": "Success", "SpeakerId": "Bo", "Offset": 30000000, "Duration": 10000000, "NBest": [{"Display": "Beans.",
              "Confidence": 1, "Words": [{"Word": "beans", "Offset": 30000000, "Duration": 10000000}]}]}
            """
        },
        {
            "Google 1", """
            {"name": "1", "done": true, "response": {"results": [
             {"alternatives": [{"transcript": "We plant.", "words": [{"startTime": "0.500s", "endTime": "1s", "word": "We"}]}]},
             {"alternatives": [{}]},
             {"alternatives": [{"words": [
              {"startTime": "0.500s", "endTime": "1s", "word": "We", "confidence": 0.5, "speakerTag": 1, "speakerLabel": "Ann"},
              {"startTime": "1s", "endTime": "1.500s", "word": "plant.", "confidence": 0.75, "speakerLabel": "Ann"},
              {"start_time": {"seconds": "3"}, "end_time": {"seconds": 4, "nanos": 0}, "word": "Beans.", "confidence": 1, "speaker_label": "Bo"}]}]}]}}
            """
        },
        {
            "Google 2", """
            {"results": {"gs://b/a.wav": {"inlineResult": {"transcript": {"results": [
             {"alternatives": [{"transcript": "We plant.", "words": [
              {"startOffset": "0.5s", "endOffset": "1s", "word": "We", "confidence": 0.5, "speakerLabel": "Ann"},
              {"startOffset": "1s", "endOffset": "1.5s", "word": "plant.", "confidence": 0.75, "speakerLabel": "Ann"}]}]},
             {"alternatives": [{"transcript": " Beans.", "words": [
              {"startOffset": "3s", "endOffset": "4s", "word": "Beans.", "confidence": 1, "speakerLabel": "Bo"}]}]}]}}}}}
            """
        },
        {
            "Deepgram", """
            {"metadata": {}, "results": {"channels": [{"alternatives": [{"transcript": "We plant. Beans.", "words": [
              {"word": "we", "punctuated_word": "We", "start": 0.5, "end": 1, "confidence": 0.5, "speaker": "Ann"},
              {"word": "plant", "punctuated_word": "plant.", "start": 1, "end": 1.5, "confidence": 0.75, "speaker": "Ann"},
              {"word": "beans", "punctuated_word": "Beans.", "start": 3, "end": 4, "confidence": 1, "speaker": "Bo"}]}]}]}}
            """
        },
        {
            "AssemblyAI", """
            {"id": "x", "audio_url": "a", "error": null, "text": "We plant. Beans.", "utterances": null, "words": [
              {"text": "We", "start": 500, "end": 1000, "confidence": 0.5, "speaker": "Ann"},
              {"text": "plant.", "start": 1000, "end": 1500, "confidence": 0.75, "speaker": "Ann"},
              {"text": "Beans.", "start": 3000, "end": 4000, "confidence": 1, "speaker": "Bo"}]}
            """
        },
        {
            "AssemblyAI's utterances alone", """
            [{"speaker": "Ann", "text": "We plant.", "start": 500, "end": 1500, "words": [
              {"text": "We", "start": 500, "end": 1000, "confidence": 0.5}, {"text": "plant.", "start": 1000, "end": 1500, "confidence": 0.75}]},
             {"speaker": "Bo", "text": "Beans.", "start": 3000, "end": 4000, "words": [{"text": "Beans.", "start": 3000, "end": 4000, "confidence": 1}]}]
            """
        },
        {
            "Speechmatics", """
            {"format": "2.9", "results": [
             {"type": "word", "start_time": 0.5, "end_time": 1, "alternatives": [{"content": "We", "confidence": 0.5, "speaker": "Ann"}]},
             {"type": "word", "start_time": 1, "end_time": 1.5, "alternatives": [{"content": "plant", "confidence": 0.75, "speaker": "Ann"}]},
             {"type": "punctuation", "start_time": 1.5, "end_time": 1.5, "alternatives": [{"content": "."}]},
             {"type": "word", "start_time": 3, "end_time": 4, "alternatives": [{"content": "Beans.", "confidence": 1, "speaker": "Bo"}]}]}
            """
        },
        {
            "whisper.cpp", """
            {"systeminfo": "", "result": {"language": "en"}, "transcription": [
             {"offsets": {"from": 500, "to": 1500}, "speaker": "Ann", "text": " We plant. [SPEAKER_TURN]", "tokens": [
              {"text": "[_BEG_]", "offsets": {"from": 0, "to": 0}, "p": 0.1}, {"text": " We", "offsets": {"from": 500, "to": 1000}, "p": 0.5},
              {"text": " pl", "offsets": {"from": 1000, "to": 1200}, "p": 0.5}, {"text": "ant", "offsets": {"from": 1200, "to": 1500}, "p": 1},
              {"text": ".", "offsets": {"from": 1500, "to": 1900}, "p": 0.1}]},
             {"offsets": {"from": 3000, "to": 4000}, "speaker": "Bo", "text": " Beans.", "tokens": [
              {"text": " Beans", "offsets": {"from": 3000, "to": 4000}, "p": 1}]}]}
            """
        },
        {
            "OpenAI's service, with numbers in quotes", """
            {"text": "We plant. Beans.", "segments": [
              {"start": "0.5", "end": "1.5", "speaker": "Ann", "text": " We plant.", "tokens": [1, 2]},
              {"start": "3", "end": "4", "speaker": "Bo", "text": " Beans.", "avg_logprob": 0}],
             "words": [{"word": "We", "start": "0.5", "end": 1, "probability": "0.5"},
              {"word": "plant", "start": 1, "end": 1.5, "probability": 0.75}, {"word": "Beans", "start": 3, "end": 4}]}
            """
        },
    };

    [Theory]
    [MemberData(nameof(Replies))]
    public void A_reply_gives_its_words_times_speakers_and_confidences(string service, string json)
    {
        Transcript transcript = Transcripts.Read($"{service}.json", json);
        Assert.Equal(
            [("We plant.", "Ann", 0.5, 1.5), ("Beans.", "Bo", 3, 4)],
            transcript.Utterances.Select(part => (part.Text, part.Speaker!, part.Start!.Value, part.End!.Value)));
        Assert.Equal([new(0.5, 1, 0.5), new(1, 1.5, 0.75), new WordDetail(3, 4, 1)], transcript.Utterances.SelectMany(part => part.Details!));
        Assert.Equal([service], transcript.Talks);
    }

    [Theory]
    [InlineData("a.json", "{\n \"partial\" : \"a\"\n}{\n \"result\" : [{\"word\": \"a\"}, {\"word\": \"b\"}],\n \"text\" : \"a b\"\n}\n{\n \"text\" : \"c\"\n}")]
    [InlineData("a.json", """{"alternatives": [{"confidence": 228.4, "text": "a b"}, {"text": "x"}]} {"alternatives": [{"text": "c"}]}""")]
    [InlineData("a.json", """[{"word": "a", "start": 0, "end": 1}, {"word": "b", "start": 1, "end": 2}, {"word": "c", "start": 5, "end": 6}]""")]
    [InlineData("a.jsonl", "```json\n{\"text\": \"a \\u001b[31mb\\u001b[0m\"}\n{\"text\": \"c [BLANK_AUDIO]\"}\n```")]
    [InlineData("a.jsonl", "[\n  {\"text\": \"a b\"},\n  {\"text\": \"c\"}\n]")]
    [InlineData("a.jsonl", "{\"text\": \"a b\"}\n{\"text\": null}\n{\"Text\": \"c\"}")]
    [InlineData("a.json", """{"combinedPhrases": [], "phrases": [{"offsetMilliseconds": 0, "text": "a b"}, {"text": "c"}]}""")]
    [InlineData("a.json", """{"events": [{"tStartMs": 0, "segs": [{"utf8": "a"}, {"utf8": " b"}]}, {"segs": [{"utf8": "[Music] c"}]}]}""")]
    [InlineData("a.jsonl", """
        {"type": "Results", "is_final": false, "channel": {"alternatives": [{"transcript": "a"}]}}
        {"type": "Results", "is_final": true, "channel": {"alternatives": [{"transcript": "a b"}]}}
        {"type": "Results", "is_final": true, "channel": {"alternatives": [{"transcript": "c"}]}}
        {"type": "Metadata"}
        """)]
    public void Values_in_a_row_arrays_and_nulls_are_read(string name, string json)
    {
        Assert.Equal(["a b", "c"], Transcripts.Read(name, json).Texts().Where(text => text.Length > 0));
        Assert.Equal(["a b", "c"], Transcripts.ReadAsCorpus(name, json));
    }

    [Theory]
    [InlineData(" well-known fact", " well", "-known", " fact")]
    [InlineData("今日は 晴れ", "今日", "は", "晴れ")]
    public void Pieces_give_their_word_its_times_and_confidence(string text, string first, string second, string third)
    {
        string json = $$"""
            {"segments": [{"text": "{{text}}", "words": [{"word": "{{first}}", "start": 0, "end": 1, "probability": 0.5},
              {"word": "{{second}}", "start": 1, "end": 2, "probability": 1}, {"word": "{{third}}", "start": 2, "end": 3, "probability": 0.25}]}]}
            """;
        Assert.Equal([new(0, 2, 0.75), new WordDetail(2, 3, 0.25)], Transcripts.Read("a.json", json).Utterances[0].Details!);
    }

    [Fact]
    public void A_number_in_digits_costs_only_its_own_times()
    {
        const string Json = """
            {"text": "In 20 rows", "words": [{"word": "in", "start": 0, "end": 1}, {"word": "twenty", "start": 1, "end": 2},
              {"word": "rows", "start": 2, "end": 3}]}
            """;
        Assert.Equal([0, null, 2], Transcripts.Read("a.json", Json).Utterances[0].GetWords().Select(word => word.Start));
    }

    [Fact]
    public void A_services_error_is_not_read_as_speech()
    {
        const string Json = """{"id": "x", "status": "error", "error": "Download failed", "audio_url": "a", "text": null}""";
        Assert.Contains("Download failed", Assert.Throws<LmAdaptException>(() => Transcripts.Read("a.json", Json)).Message);
    }

    [Fact]
    public void A_manifests_ids_come_from_its_audio()
    {
        const string Manifest = """
            {"audio_filepath": "C:\\clips\\a.wav", "offset": 0, "duration": 2, "text": "one"}
            {"audio_filepath": "x/b.wav", "text": "two"}
            {"audio_filepath": "y/b.wav", "text": "three"}
            {"audio_filepath": "long-7.wav", "offset": 12.5, "duration": 2, "text": "five"}
            {"audio_filepath": "long-7.wav", "offset": 0.0, "duration": 2, "text": "four"}
            """;
        Assert.Equal(
            [("a", "a"), ("x/b", "x/b"), ("y/b", "y/b"), ("long-7-00012500", "long-7"), ("long-7", "long-7")],
            Transcripts.Read("m.json", Manifest).Utterances.Select(part => (part.Id, part.Talk)));
    }

    [NeedsTheory(Data = true)]
    [InlineData("amazon-transcribe-speakers.json", 354, "her foot slipped on the ice and she fell", true)]
    [InlineData("azure-batch.json", 36, "i am having trouble issuing a return of a game", true)]
    [InlineData("deepgram-utterances.json", 62, "many of us are looking forward to it just being normal", false)]
    [InlineData("assemblyai-utterances.json", 60, "the first spacewalk with an all female team", true)]
    [InlineData("vosk-words.json", 22, "ask not what your country can do for you", false)]
    [InlineData("whisper-translation.tsv", 57, "allows them to run and jump", false)]
    [InlineData("nemo-manifest.jsonl", 840, "the glint of straws blown from horses feeds", false)]
    [InlineData("praat-long-utf16.TextGrid", 4, "mary rolled the barrel", false)]
    [InlineData("subtitles.ttml", 86, "that the image formed on the retina should be inverted", false)]
    [InlineData("subtitles.ass", 86, "it is simply a question of nomenclature", false)]
    [InlineData("zoom-excerpt.vtt", 488, "decide which area of the plane that he should reinforce", true)]
    public void A_real_file_gives_its_words(string name, int words, string phrase, bool hasSpeakers)
    {
        Transcript transcript = TranscriptFile.Read([Outside.Data("formats/recognisers/" + name)], new Job());
        string text = string.Concat(string.Join(" ", transcript.Texts()).Where(letter => !char.IsPunctuation(letter)));
        Assert.Equal(words, transcript.WordCount);
        Assert.Contains(phrase, text.ToLowerInvariant());
        Assert.All(transcript.Utterances, part => Assert.InRange(part.End!.Value - part.Start!.Value, 0.1, 60));
        Assert.Equal(hasSpeakers, transcript.Utterances.All(part => part.Speaker is not null));
    }
}
