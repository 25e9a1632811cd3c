using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>One utterance's scores, row after row. In the end a row is a frame, and holds a log-probability for each token.</summary>
internal sealed record ScoreMatrix(float[] Values, int Rows, int Columns)
{
    // How far from 1 the probabilities of a frame may sum, after rounding.
    private const double SumTolerance = 0.05;

    public Span<float> this[int row] => Values.AsSpan(row * Columns, Columns);

    public ScoreMatrix Transposed()
    {
        var values = new float[Values.Length];
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++) values[(column * Rows) + row] = Values[(row * Columns) + column];
        }

        return new(values, Columns, Rows);
    }

    /// <summary>Turns probabilities or logits into log-probabilities, in place. Log-probabilities are logits too.</summary>
    [MethodImpl(Hot.Loop)]
    public void Normalize(string path)
    {
        bool areProbabilities = AreProbabilities();
        for (int row = 0; row < Rows; row++)
        {
            Span<float> frame = this[row];
            foreach (ref float score in frame)
            {
                if (float.IsNaN(score) || float.IsPositiveInfinity(score)) throw BadFrame(row, "holds NaN or infinity", path);
                if (areProbabilities) score = score > 0 ? (float)Log10.Ln(score) : float.NegativeInfinity;
            }

            if (float.IsNegativeInfinity(Softmax.Largest(frame))) throw BadFrame(row, "gives no token any probability", path);
            Softmax.ToLogProbabilities(frame);
        }
    }

    /// <summary>The frames without those at the end whose scores are all the same, with which batches are padded.</summary>
    public ScoreMatrix WithoutPadding()
    {
        int rows = Rows;
        while (rows > 0 && IsFlat(this[rows - 1])) rows--;
        return this with { Rows = rows };
    }

    /// <summary>For each column, the number of rows in which it is the largest.</summary>
    [MethodImpl(Hot.Loop)]
    public int[] Wins()
    {
        var wins = new int[Columns];
        for (int row = 0; row < Rows; row++) wins[Softmax.NextAtLeast(this[row], Softmax.Largest(this[row]), 0)]++;
        return wins;
    }

    private static bool IsFlat(ReadOnlySpan<float> frame)
    {
        foreach (float score in frame)
        {
            if (score != frame[0]) return false;
        }

        return true;
    }

    private static LmAdaptException BadFrame(int row, string fault, string path) =>
        EmissionFile.Bad(FormattableString.Invariant($"Frame {row + 1} {fault}. Run the acoustic model again, in 32-bit arithmetic."), path);

    [MethodImpl(Hot.Loop)]
    private bool AreProbabilities()
    {
        for (int row = 0; row < Rows; row++)
        {
            double sum = 0;
            foreach (float score in this[row])
            {
                if (score < 0) return false;
                sum += score;
            }

            if (Math.Abs(sum - 1) > SumTolerance) return false;
        }

        return true;
    }
}
