using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>Scores one encoded utterance for the search: the joiner runs once a frame, on all of the beam's contexts together.</summary>
internal sealed class TransducerScorer : IFrameScorer, IDisposable
{
    private readonly Predictor predictor;
    private readonly TokenSet tokens;
    private readonly EncodedSpeech speech;
    private readonly SearchOptions options;
    private readonly double internalLmFactor;
    private readonly double blankPenalty;
    private readonly float[] encoded;
    private readonly float[] predicted;
    private readonly float[] logits;
    private readonly Prediction[] predictions;

    // Views of the three buffers, for each number of contexts.
    private readonly Batch?[] batches;

    /// <param name="lmFactor">The language model's weight, or 0 without one.</param>
    public TransducerScorer(Transducer transducer, EncodedSpeech speech, SearchOptions options, double lmFactor)
    {
        predictor = transducer.Predictor;
        tokens = transducer.Tokens;
        this.speech = speech;
        this.options = options;
        internalLmFactor = options.InternalLmShare * lmFactor;
        blankPenalty = options.BlankPenaltyShare * lmFactor;
        encoded = new float[options.Beam * speech.Width];
        predicted = new float[options.Beam * predictor.Width];
        logits = new float[options.Beam * predictor.ScoreCount];
        predictions = new Prediction[options.Beam];
        batches = new Batch?[options.Beam + 1];
    }

    public int FrameCount => speech.FrameCount;

    public long StartContext => predictor.Start;

    [MethodImpl(Hot.Loop)]
    public void Score(int frame, ReadOnlySpan<long> contexts, MoveTable moves)
    {
        for (int row = 0; row < contexts.Length; row++)
        {
            predictions[row] = predictor.Predict(contexts[row]);
            predictions[row].Output.CopyTo(predicted, row * predictor.Width);
            speech.Frame(frame).CopyTo(encoded.AsSpan(row * speech.Width));
        }

        Batch batch = batches[contexts.Length] ??= CreateBatch(contexts.Length);
        predictor.Joiner.Run(batch.Inputs, batch.Output);
        bool isAfterSpeech = speech.Clock.IsAtEnd(frame);
        for (int row = 0; row < contexts.Length; row++)
        {
            ReadOnlySpan<float> scores = logits.AsSpan(row * predictor.ScoreCount, predictor.ScoreCount);
            AddMoves(scores, contexts[row], predictions[row].InternalLm, isAfterSpeech, moves);
            moves.EndRow();
        }
    }

    public void Dispose()
    {
        foreach (Batch batch in batches.OfType<Batch>())
        {
            Array.ForEach(batch.Inputs, input => input.Dispose());
            batch.Output.Dispose();
        }
    }

    [MethodImpl(Hot.Loop)]
    private void AddMoves(ReadOnlySpan<float> scores, long context, float[] internalLm, bool isAfterSpeech, MoveTable moves)
    {
        double total = Softmax.LogSum(scores);
        double blank = scores[tokens.Blank] - total - blankPenalty;
        float least = (float)(total + options.LeastTokenScore);
        for (int token = -1; (token = Softmax.NextAtLeast(scores, least, token + 1)) >= 0;)
        {
            if (tokens[token].IsSilent) continue;
            double score = scores[token] - total;

            // A streaming model tends to guess at one more word in the silence that was added. It may only finish the last.
            if (isAfterSpeech && tokens[token].StartsWord) blank = Softmax.LogAdd(blank, score);
            else moves.Add(new(token, predictor.After(context, token), score - (internalLmFactor * internalLm[token])));
        }

        moves.Add(new(Move.NoToken, context, blank));
    }

    private Batch CreateBatch(int rows) => new(
        [predictor.Runtime.Wrap(encoded, rows, speech.Width), predictor.Runtime.Wrap(predicted, rows, predictor.Width)],
        predictor.Runtime.Wrap(logits, rows, predictor.ScoreCount));

    private sealed record Batch(ITensor[] Inputs, ITensor Output);
}
