using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>
/// The acoustic side of one utterance's search. A context is all that the scorer must know of a hypothesis's past: a
/// transducer's last pieces, or CTC's last token.
/// </summary>
internal interface IFrameScorer
{
    int FrameCount { get; }

    long StartContext { get; }

    /// <summary>Adds a row to <paramref name="moves"/> for each context: what may happen at this frame.</summary>
    void Score(int frame, ReadOnlySpan<long> contexts, MoveTable moves);
}

/// <summary>One way through a frame: the token that it writes, if any, the context after it, and its natural-log score.</summary>
internal readonly record struct Move(int Token, long Context, double Score)
{
    public const int NoToken = -1;

    /// <summary>Writes nothing, since the last token is still being spoken.</summary>
    public const int SameToken = -2;
}

/// <summary>The moves of one frame, in a row for each context.</summary>
internal sealed class MoveTable
{
    private readonly List<int> starts = [0];
    private Move[] moves = new Move[256];
    private int count;

    public ReadOnlySpan<Move> this[int row] => moves.AsSpan(starts[row], starts[row + 1] - starts[row]);

    [MethodImpl(Hot.Inline)]
    public void Add(Move move)
    {
        if (count == moves.Length) Array.Resize(ref moves, 2 * count);
        moves[count++] = move;
    }

    public void EndRow() => starts.Add(count);

    public void Clear()
    {
        count = 0;
        starts.RemoveRange(1, starts.Count - 1);
    }
}

/// <summary>When an utterance's frames were spoken, in seconds from its start.</summary>
internal readonly record struct FrameClock(double FirstFrame, double FrameSeconds, double Duration)
{
    public double TimeOf(int frame) => Math.Round(Math.Clamp(FirstFrame + (frame * FrameSeconds), 0, Duration), 3);

    /// <summary>Whether a frame is the utterance's last, or lies beyond it.</summary>
    public bool IsAtEnd(int frame) => FirstFrame + ((frame + 1) * FrameSeconds) >= Duration;
}
