using System.IO.Compression;
using LmAdapt.Speech;
using LmAdapt.Text;
using static LmAdapt.Tests.Speech.OnnxFile;

namespace LmAdapt.Tests.Speech;

/// <summary>Most of these run a toy transducer that hears a low tone as "low" and a high one as "high".</summary>
public sealed class TransducerTests : IDisposable
{
    private const int Rate = 16000;
    private const int Features = 80;
    private const int Low = 1030;
    private const int High = 3000;

    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public TransducerTests()
    {
        // The filters whose centres lie nearest to the two tones.
        var heard = new float[Features * 3];
        heard[(28 * 3) + 1] = 3;
        heard[(53 * 3) + 2] = 3;
        folder.Write("tokens.txt", "<blk> 0\n\u2581LOW 1\n\u2581HIGH 2\n#0 3\n");
        folder.Write("encoder.onnx", WholeEncoder().ToBytes());
        folder.Write("decoder.onnx", new OnnxFile().Input("y", Long, Any, 1).Output("out", Float, Any, 3).Property("context_size", "1")
            .Weights("noRepeat", [0, 0, 0, 0, -100, 0, 0, 0, -100], 3, 3)
            .Node("row", "Gather", "noRepeat", "y").Node("out", "Flatten", "row").ToBytes());
        folder.Write("joiner.onnx", new OnnxFile().Input("sound", Float, Any, Features).Input("past", Float, Any, 3).Output("logit", Float, Any, 3)
            .Weights("heard", heard, Features, 3).Node("tones", "MatMul", "sound", "heard").Node("logit", "Add", "tones", "past").ToBytes());
    }

    private Job Job => new() { OnWarning = warnings.Add };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_non_streaming_model_gives_words_at_their_times()
    {
        Decoding found = Recognize(Tones(0, Low, High, 0, Low, 0));
        Assert.Equal("low high low", found.Text);
        double[] starts = [0.5, 1, 2];
        for (int i = 0; i < starts.Length; i++) Assert.InRange(found.Words[i].Detail.Start!.Value, starts[i], starts[i] + 0.1);
    }

    [Fact]
    public void A_streaming_model_gets_its_state_back_with_each_chunk()
    {
        // This encoder gives the chunk before, which it holds as its state.
        folder.Write("encoder.onnx", new OnnxFile().Property("T", "20").Property("decode_chunk_len", "20")
            .Input("x", Float, Any, 20, Features).Input("held", Float, Any, 20, Features).Input("count", Long, Any)
            .Output("out", Float, Any, 20, Features).Output("newHeld", Float, Any, 20, Features).Output("newCount", Long, Any)
            .Weights("floor", [20], 1).Node("out", "Sub", "held", "floor").Node("newHeld", "Add", "x", "floor")
            .Node("newCount", "Identity", "count").ToBytes());
        Decoding found = Recognize(Tones(0, High, Low));
        Assert.Equal("high low", found.Text);
        Assert.InRange(found.Words[1].Detail.Start!.Value, 0.9, 1.2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(Rate)]
    public void Silence_of_any_length_gives_no_words(int samples) => Assert.Empty(Recognize(new float[samples]).Words);

    [Theory]
    [InlineData("encoder.onnx", "the encoder network")]
    [InlineData("decoder.onnx", "the decoder network")]
    [InlineData("joiner.onnx", "the joiner network")]
    [InlineData("tokens.txt", "lacks tokens.txt")]
    public void A_missing_part_is_named(string file, string fault)
    {
        File.Delete(folder[file]);
        Assert.True(Transducer.IsFolder(folder.Root));
        Assert.Contains(fault, Refusal("IncompleteAcousticModel").Message);
    }

    [Fact]
    public void A_cut_network_is_named()
    {
        folder.Write("joiner.onnx", File.ReadAllBytes(folder["joiner.onnx"]).Take(100).ToArray());
        Assert.Equal(folder["joiner.onnx"], Refusal("BadNetwork").Path);
    }

    [Theory]
    [InlineData("<blk> 0\n\u2581LOW 1\n")]
    [InlineData("<blk> 0\n\u2581LOW 1\n\u2581HIGH 2\n\u2581MORE 3\n")]
    public void Tokens_of_another_model_are_refused(string tokens)
    {
        folder.Write("tokens.txt", tokens);
        Assert.Contains("scores 3 tokens", Refusal("TokenMismatch").Message);
    }

    [Theory]
    [InlineData("model_type", "EncDecRNNTBPEModel", "NeMo")]
    [InlineData("feature", "whisper", "whisper features")]
    [InlineData("decode_chunk_len", "32", "no chunk size")]
    public void Other_kinds_of_encoder_are_refused(string key, string value, string fault)
    {
        folder.Write("encoder.onnx", WholeEncoder().Property(key, value).ToBytes());
        Assert.Contains(fault, Refusal("UnsupportedAcousticModel").Message);
    }

    [Fact]
    public void A_single_network_is_no_transducer()
    {
        foreach (string part in new[] { "decoder.onnx", "joiner.onnx" }) File.Delete(folder[part]);
        File.Move(folder["encoder.onnx"], folder["model.onnx"]);
        Assert.Contains("Invoke-CtcDecoding", Refusal("UnsupportedAcousticModel").Message);
    }

    [Fact]
    public void The_8_bit_encoder_is_preferred_and_a_choice_of_versions_is_said()
    {
        foreach (string name in new[] { "encoder.int8.onnx", "joiner.int8.onnx" }) folder.Write(name, "");
        TransducerFiles files = TransducerFiles.Find(folder.Root, Job);
        Assert.Equal((folder["encoder.int8.onnx"], folder["joiner.onnx"]), (files.Encoder, files.Joiner));
        Assert.Empty(warnings);
        folder.Write("joiner-epoch-2.onnx", "");
        TransducerFiles.Find(folder.Root, Job);
        Assert.Contains("several versions of the joiner", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("Modules/LmAdapt/net8.0", "Modules/@")]
    [InlineData("Modules/LmAdapt/#/net8.0", "Modules/@/#")]
    [InlineData("Elsewhere/deep/LmAdapt/net8.0", "Shared/@/#")]
    public void The_companion_is_found_beside_the_module_or_on_the_module_path(string engine, string companion)
    {
        string version = typeof(Job).Assembly.GetName().Version!.ToString(3);
        engine = engine.Replace("#", version);
        companion = companion.Replace("#", version);
        Directory.CreateDirectory(folder[engine]);
        Assert.Null(Companion.Find(folder[engine], [folder["Shared"], ""]));
        string library = folder.Write($"{companion.Replace("@", Companion.Name)}/{Companion.LibraryName}", "");
        Assert.Equal(Path.GetFullPath(library), Companion.Find(folder[engine], [folder["Shared"], ""]));
    }

    [Fact]
    public void Features_are_those_of_the_plain_formulas()
    {
        var random = new SeededRandom(1);
        float[] samples = [.. Enumerable.Range(0, 700).Select(_ => (float)(random.NextDouble() - 0.4))];
        float[] features = new Filterbank(Rate, Features).Compute(samples);
        Assert.Equal(4 * Features, features.Length);
        float[] mirrored = [.. Enumerable.Reverse(samples), .. samples, .. Enumerable.Reverse(samples)];
        for (int frame = 0; frame < 4; frame++)
        {
            double[] expected = SlowFeatures([.. mirrored.Skip(samples.Length + (160 * frame) - 120).Take(400).Select(sample => (double)sample)]);
            for (int i = 0; i < Features; i++) Assert.Equal(expected[i], features[(frame * Features) + i], 1e-4);
        }
    }

    [NeedsFact(Data = true)]
    public void Greedy_decoding_of_real_speech_gives_the_published_text()
    {
        using Transducer model = Transducer.Open(Outside.Data("acoustic-model"), Job);
        TransducerDecoder greedy = model.CreateDecoder(null, SearchOptions.Default with { Beam = 1 }, Job);
        using var lists = new StreamReader(new GZipStream(
            File.OpenRead(Outside.Data("audiobooks/dev/nbest/32-21631.jsonl.gz")), CompressionMode.Decompress));
        int same = 0;
        for (int clip = 0; clip < 4; clip++)
        {
            var published = (JsonObject)JsonText.Json.Parse(lists.ReadLine()!, "nbest", 1)!;
            float[] samples = AudioReader.ReadAll(Outside.Data($"audiobooks/dev/audio/32-21631/{published["id"]}.opus"), Rate, Job);
            if (greedy.Decode(model.Encode(samples, Job), Job).Text == (string)published["greedy"]!) same++;
        }

        // Another Opus decoder and another processor's rounding change a word in one clip of five.
        Assert.InRange(same, 2, 4);
    }

    private static OnnxFile WholeEncoder() => new OnnxFile()
        .Input("x", Float, Any, Any, Features).Input("length", Long, Any)
        .Output("out", Float, Any, Any, Features).Output("outLength", Long, Any)
        .Node("out", "Identity", "x").Node("outLength", "Identity", "length");

    // Half a second of each frequency, faded in and out.
    private static float[] Tones(params int[] hertz) => [.. hertz.SelectMany(tone => Enumerable.Range(0, Rate / 2)
        .Select(i => (float)(0.9 * Math.Sin(2 * Math.PI * i / Rate) * Math.Sin(2 * Math.PI * tone * i / Rate))))];

    private static double[] SlowFeatures(double[] frame)
    {
        double mean = frame.Average();
        double[] shaped = [.. frame.Select((sample, i) =>
            (sample - mean - (0.97 * (frame[Math.Max(0, i - 1)] - mean))) * Math.Pow(0.5 - (0.5 * Math.Cos(2 * Math.PI * i / 399)), 0.85))];
        double[] power = [.. Enumerable.Range(0, 256).Select(bin => Math.Pow(Project(bin, Math.Cos), 2) + Math.Pow(Project(bin, Math.Sin), 2))];
        double[] edges = [.. Enumerable.Range(0, Features + 2).Select(i => Mel(20) + (i * (Mel(7600) - Mel(20)) / (Features + 1)))];
        return [.. Enumerable.Range(0, Features).Select(i => Math.Log(power.Select((value, bin) => value * Weight(i, Mel(bin * 31.25))).Sum()))];

        double Project(int bin, Func<double, double> wave) => shaped.Select((sample, i) => sample * wave(2 * Math.PI * bin * i / 512)).Sum();

        double Weight(int i, double mel) => Math.Max(0, Math.Min(mel - edges[i], edges[i + 2] - mel) / (edges[1] - edges[0]));

        static double Mel(double hertz) => 1127 * Math.Log(1 + (hertz / 700));
    }

    private Decoding Recognize(float[] samples)
    {
        using Transducer model = Transducer.Open(folder.Root, Job);
        return model.CreateDecoder(null, SearchOptions.Default with { Beam = 1 }, Job).Decode(model.Encode(samples, Job), Job);
    }

    private LmAdaptException Refusal(string id)
    {
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => Transducer.Open(folder.Root, Job));
        Assert.Equal(id, error.Id);
        return error;
    }
}
