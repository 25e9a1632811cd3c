using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>Scores a matrix of CTC log-probabilities for the search. A context is the token of the frame before, whose repeat writes nothing.</summary>
internal sealed class CtcScorer(ScoreMatrix scores, TokenSet tokens, SearchOptions options) : IFrameScorer
{
    private readonly List<int> likely = [];

    public int FrameCount => scores.Rows;

    public long StartContext => tokens.Blank;

    [MethodImpl(Hot.Loop)]
    public void Score(int frame, ReadOnlySpan<long> contexts, MoveTable moves)
    {
        ReadOnlySpan<float> row = scores[frame];
        float least = Math.Min((float)options.LeastTokenScore, Softmax.Largest(row));
        likely.Clear();
        for (int token = -1; (token = Softmax.NextAtLeast(row, least, token + 1)) >= 0;) likely.Add(token);

        foreach (long context in contexts)
        {
            foreach (int token in likely)
            {
                if (tokens[token].IsSilent) moves.Add(new(Move.NoToken, tokens.Blank, row[token]));
                else moves.Add(new(token == context ? Move.SameToken : token, token, row[token]));
            }

            moves.EndRow();
        }
    }
}
