using System.Globalization;

namespace LmAdapt.Speech;

/// <summary>
/// A transducer's first network, with the features that it takes. A streaming one reads overlapping chunks, and each of its
/// outputs after the first is a state that it gets back with the next chunk. Any other reads a whole utterance and its length.
/// </summary>
internal sealed class Encoder
{
    private const int UsualSampleRate = 16000;
    private const int UsualFeatures = 80;

    // A streaming model needs silence to settle before the first word, and more to bring out the last.
    private const double StreamingLeadSeconds = 0.3;
    private const double StreamingTailSeconds = 0.8;

    // A streaming model gives a piece about this long after it is spoken.
    private const double StreamingDelaySeconds = 0.2;

    // Subsampling fails on a handful of frames.
    private const double ShortestSeconds = 0.5;

    private readonly INetworkRuntime runtime;
    private readonly INetwork network;
    private readonly Filterbank filterbank;
    private readonly int chunkFrames;
    private readonly int chunkShift;

    public Encoder(INetworkRuntime runtime, INetwork network, string path)
    {
        this.runtime = runtime;
        this.network = network;
        chunkFrames = Number("T") ?? 0;
        chunkShift = Number("decode_chunk_len") ?? 0;
        if (WhyUnsupported() is { } reason) throw TransducerFiles.Unsupported(reason, path);

        SampleRate = Number("sample_rate") ?? UsualSampleRate;
        filterbank = new(SampleRate, network.Inputs[0].Width > 0 ? network.Inputs[0].Width : UsualFeatures);
    }

    public int SampleRate { get; }

    /// <summary>Such as "streaming zipformer2".</summary>
    public string Kind => $"{(IsStreaming ? "streaming" : "non-streaming")} {Text("model_type") ?? "transducer"}";

    private bool IsStreaming => chunkShift > 0;

    public EncodedSpeech Encode(ReadOnlySpan<float> samples, Job job)
    {
        double seconds = (double)samples.Length / SampleRate;
        double lead = IsStreaming ? StreamingLeadSeconds : 0;
        double tail = IsStreaming
            ? Math.Max(StreamingTailSeconds, (double)chunkFrames / Filterbank.FramesPerSecond)
            : Math.Max(0, ShortestSeconds - seconds);
        int leadSamples = (int)(lead * SampleRate);
        var padded = new float[leadSamples + samples.Length + (int)(tail * SampleRate)];
        samples.CopyTo(padded.AsSpan(leadSamples));

        float[] features = filterbank.Compute(padded);
        Output output = IsStreaming ? RunInChunks(features, job) : RunAtOnce(features);
        int outputFrames = Math.Max(1, output.Values.Length / output.Width);
        double subsampling = Math.Max(1, Math.Round((double)output.InputFrames / outputFrames, MidpointRounding.AwayFromZero));
        double firstFrame = IsStreaming ? -lead - StreamingDelaySeconds : 0;
        return new(output.Values, output.Width, new(firstFrame, subsampling / Filterbank.FramesPerSecond, seconds));
    }

    private static void DisposeAll(IEnumerable<ITensor> tensors)
    {
        foreach (ITensor tensor in tensors) tensor.Dispose();
    }

    private static bool IsNumeric(Port port) =>
        port.ElementType == typeof(float) || port.ElementType == typeof(long) || port.ElementType == typeof(int);

    private string? Text(string key) => network.Metadata.TryGetValue(key, out string? value) ? value : null;

    private int? Number(string key) =>
        int.TryParse(Text(key), NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value > 0 ? value : null;

    private string? WhyUnsupported()
    {
        IReadOnlyList<Port> inputs = network.Inputs;
        IReadOnlyList<Port> outputs = network.Outputs;
        string type = Text("model_type") ?? "";
        if (type.StartsWith("EncDec", StringComparison.Ordinal) || Text("normalize_type") is not null) return $"This is a NeMo model ({type}).";
        if (Text("feature") is { } feature and not "fbank") return $"The encoder takes {feature} features.";
        if (inputs.Count == 0 || !inputs[0].Is<float>(3) || outputs.Count == 0 || !outputs[0].Is<float>(3))
        {
            return "The encoder does not turn frames of features into frames.";
        }

        if (!IsStreaming)
        {
            bool takesLength = inputs.Count == 2 && (inputs[1].Is<long>(1) || inputs[1].Is<int>(1));
            return takesLength ? null : "The encoder takes more than features and their length, but its metadata gives no decode_chunk_len.";
        }

        if (chunkFrames < chunkShift) return "The encoder's metadata gives no chunk size T.";
        bool returnsStates = inputs.Count == outputs.Count
            && Enumerable.Range(1, inputs.Count - 1).All(i => IsNumeric(inputs[i]) && inputs[i].ElementType == outputs[i].ElementType);
        return returnsStates ? null : "The encoder does not give back each state that it takes.";
    }

    private Output RunAtOnce(float[] features)
    {
        int frames = features.Length / filterbank.Width;
        using ITensor input = runtime.Wrap(features, 1, frames, filterbank.Width);
        using ITensor length = network.Inputs[1].Is<long>(1) ? runtime.Wrap(new long[] { frames }, 1) : runtime.Wrap(new[] { frames }, 1);
        ITensor[] outputs = network.Run([input, length]);
        try
        {
            // The convolutions at the front use up this many frames.
            const int EdgeFrames = 7;
            return new(outputs[0].Values<float>().ToArray(), (int)outputs[0].Shape[2], frames - EdgeFrames);
        }
        finally
        {
            DisposeAll(outputs);
        }
    }

    private Output RunInChunks(float[] features, Job job)
    {
        int chunks = 1 + (((features.Length / filterbank.Width) - chunkFrames) / chunkShift);
        var chunk = new float[chunkFrames * filterbank.Width];
        using ITensor input = runtime.Wrap(chunk, 1, chunkFrames, filterbank.Width);
        float[] values = [];
        int width = 0;

        // The first place is the chunk's on the way in, and the frames' on the way out.
        ITensor[] tensors = [input, .. network.Inputs.Skip(1).Select(Zeros)];
        try
        {
            for (int index = 0; index < chunks; index++)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                features.AsSpan(index * chunkShift * filterbank.Width, chunk.Length).CopyTo(chunk);
                ITensor[] outputs = network.Run(tensors);
                DisposeAll(tensors.Skip(1));
                using ITensor frames = outputs[0];
                tensors = outputs;
                tensors[0] = input;

                ReadOnlySpan<float> encoded = frames.Values<float>();
                if (index == 0)
                {
                    values = new float[chunks * encoded.Length];
                    width = (int)frames.Shape[2];
                }

                encoded.CopyTo(values.AsSpan(index * encoded.Length));
            }
        }
        finally
        {
            DisposeAll(tensors.Skip(1));
        }

        return new(values, width, chunks * chunkShift);
    }

    // The only size that a state leaves open is the number of utterances in a batch.
    private ITensor Zeros(Port state)
    {
        long[] shape = [.. state.Shape.Select(size => size < 0 ? 1L : size)];
        long count = shape.Aggregate(1L, (product, size) => product * size);
        if (state.ElementType == typeof(float)) return runtime.Wrap(new float[count], shape);
        return state.ElementType == typeof(long) ? runtime.Wrap(new long[count], shape) : runtime.Wrap(new int[count], shape);
    }

    private readonly record struct Output(float[] Values, int Width, int InputFrames);
}
