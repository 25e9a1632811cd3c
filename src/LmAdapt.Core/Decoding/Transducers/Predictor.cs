using System.Collections.Concurrent;

namespace LmAdapt.Speech;

/// <summary>
/// A transducer's second network, which sherpa-onnx calls the decoder. It sees only the last few pieces, its context, so its
/// outputs are kept for all utterances, passes and threads. A context is a number whose digits are those pieces' ids plus one.
/// </summary>
internal sealed class Predictor
{
    private const long CacheBytes = 96 << 20;

    private readonly INetwork network;
    private readonly TokenSet tokens;
    private readonly ConcurrentDictionary<long, Prediction> known = new();
    private readonly int contextSize;
    private readonly long radix;
    private readonly long oldestPlace;
    private readonly int capacity;
    private int count;

    public Predictor(INetworkRuntime runtime, INetwork network, INetwork joiner, TokenSet tokens, TransducerFiles files)
    {
        Runtime = runtime;
        Joiner = joiner;
        this.network = network;
        this.tokens = tokens;
        if (network.Inputs.Count != 1 || !network.Inputs[0].Is<long>(2) || network.Outputs.Count == 0 || !network.Outputs[0].Is<float>(2))
        {
            throw TransducerFiles.Unsupported("This network keeps a state, or takes more than the last few tokens.", files.Predictor);
        }

        if (joiner.Inputs.Count != 2 || joiner.Outputs.Count == 0
            || !joiner.Inputs.Append(joiner.Outputs[0]).All(port => port.Is<float>(2) && port.Width > 0))
        {
            throw TransducerFiles.Unsupported("This network does not join two vectors into scores for the tokens.", files.Joiner);
        }

        EncoderWidth = joiner.Inputs[0].Width;
        Width = joiner.Inputs[1].Width;
        ScoreCount = joiner.Outputs[0].Width;
        if (network.Outputs[0].Width > 0 && network.Outputs[0].Width != Width) throw Mismatch(files.Predictor);
        tokens.RequireScores(ScoreCount, files.Tokens);

        radix = ScoreCount + 1;
        contextSize = ContextSize(network);
        if (contextSize < 1 || contextSize * Bits.Needed(radix) > 62)
        {
            throw TransducerFiles.Unsupported("This network's context_size is missing or too large.", files.Predictor);
        }

        oldestPlace = Enumerable.Repeat(radix, contextSize - 1).Aggregate(1L, (product, factor) => product * factor);
        capacity = (int)(CacheBytes / (sizeof(float) * (Width + ScoreCount)));
    }

    public INetworkRuntime Runtime { get; }

    public INetwork Joiner { get; }

    public int EncoderWidth { get; }

    /// <summary>The numbers in an output.</summary>
    public int Width { get; }

    /// <summary>The scores that the joiner gives.</summary>
    public int ScoreCount { get; }

    /// <summary>The context of an utterance's first piece: a blank, after ids of -1.</summary>
    public long Start => tokens.Blank + 1;

    public static LmAdaptException Mismatch(string path) => new(
        "IncompleteAcousticModel", "This network's output does not fit the joiner. Take all three networks from one download.", path);

    public long After(long context, int token) => (context % oldestPlace * radix) + token + 1;

    public Prediction Predict(long context)
    {
        if (known.TryGetValue(context, out Prediction? prediction)) return prediction;
        if (Interlocked.Increment(ref count) % capacity == 0) known.Clear();
        return known[context] = Compute(context);
    }

    private static int ContextSize(INetwork network) =>
        network.Metadata.TryGetValue("context_size", out string? text) && int.TryParse(text, out int size) ? size : network.Inputs[0].Width;

    // One context a call: rounding may depend on a batch's size, and a result must not depend on what was cached before.
    private Prediction Compute(long context)
    {
        var pieces = new long[contextSize];
        for (int i = contextSize - 1; i >= 0; i--, context /= radix) pieces[i] = (context % radix) - 1;

        var prediction = new Prediction(new float[Width], new float[ScoreCount]);
        using ITensor input = Runtime.Wrap(pieces, 1, contextSize);
        using ITensor output = Runtime.Wrap(prediction.Output, 1, Width);
        network.Run([input], output);

        using ITensor noSound = Runtime.Wrap(new float[EncoderWidth], 1, EncoderWidth);
        using ITensor scores = Runtime.Wrap(prediction.InternalLm, 1, ScoreCount);
        Joiner.Run([noSound, output], scores);
        prediction.InternalLm[tokens.Blank] = float.NegativeInfinity;
        Softmax.ToLogProbabilities(prediction.InternalLm);
        return prediction;
    }
}

/// <param name="InternalLm">
/// The natural logarithm of each piece's probability under the transducer's own language model: the joiner's scores when the
/// encoder's output is zero, without the blank (Meng et al., 2021).
/// </param>
internal sealed record Prediction(float[] Output, float[] InternalLm);
