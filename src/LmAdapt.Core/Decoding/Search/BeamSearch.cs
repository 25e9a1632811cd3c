using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>
/// A frame-by-frame beam search that writes at most one token a frame. Hypotheses with the same history, unfinished word and
/// acoustic context have the same future, so they are merged, and the beam holds only real alternatives. One thread uses one instance.
/// </summary>
internal sealed class BeamSearch
{
    private const int FramesBetweenChecks = 64;

    private readonly TokenSet tokens;
    private readonly SearchOptions options;
    private readonly PrefixTree prefixes;
    private readonly WordScorer? words;
    private readonly WordTrail trail = new();
    private readonly Candidates candidates;
    private readonly MoveTable moves = new();
    private readonly Hypothesis[] beam;
    private readonly long[] contexts;
    private readonly int[] rows;
    private int count;

    public BeamSearch(TokenSet tokens, SearchModel? model, SearchOptions options)
    {
        this.tokens = tokens;
        this.options = options;
        prefixes = new(tokens, model);
        words = model is null ? null : new(model, prefixes, options);
        candidates = new(trail, options);
        beam = new Hypothesis[options.Beam];
        contexts = new long[options.Beam];
        rows = new int[options.Beam];
    }

    /// <summary>How many answers the search keeps for later utterances.</summary>
    public int Remembered => prefixes.Count + (words?.Count ?? 0);

    [MethodImpl(Hot.Loop)]
    public Decoding Run(IFrameScorer scorer, FrameClock clock, Job job)
    {
        trail.Clear();
        beam[0] = new() { History = WordScorer.Start, Prefix = PrefixTree.Root, Context = scorer.StartContext, Step = WordTrail.Origin };
        count = 1;
        for (int frame = 0; frame < scorer.FrameCount; frame++)
        {
            if (frame % FramesBetweenChecks == 0) job.Cancellation.ThrowIfCancellationRequested();
            moves.Clear();
            scorer.Score(frame, contexts.AsSpan(0, GatherContexts()), moves);
            for (int i = 0; i < count; i++) Expand(beam[i], moves[rows[i]], frame);
            count = candidates.TakeBest(beam);
            trail.Tidy(beam.AsSpan(0, count));
        }

        return new(trail.Extract(Finish(), prefixes), clock, options, hasLmScores: words is not null);
    }

    // Lists the beam's distinct contexts, and notes each hypothesis's place in that list.
    [MethodImpl(Hot.Loop)]
    private int GatherContexts()
    {
        int distinct = 0;
        for (int i = 0; i < count; i++)
        {
            int row = 0;
            while (row < distinct && contexts[row] != beam[i].Context) row++;
            if (row == distinct) contexts[distinct++] = beam[i].Context;
            rows[i] = row;
        }

        return distinct;
    }

    [MethodImpl(Hot.Loop)]
    private void Expand(in Hypothesis from, ReadOnlySpan<Move> ways, int frame)
    {
        Hypothesis ended = default;
        bool hasEnded = false;
        foreach (Move move in ways)
        {
            // The language model can only lower a score, so most moves are dropped without asking it.
            if (from.Score + move.Score + Math.Max(0, options.InsertionPenalty) < candidates.Threshold) continue;
            if (move.Token < 0)
            {
                Hypothesis next = from;
                next.Score += move.Score;
                next.Context = move.Context;
                if (move.Token == Move.SameToken) next.LastFrame = frame;
                candidates.Add(next);
                continue;
            }

            Token token = tokens[move.Token];
            bool startsWord = token.StartsWord || (token.MayStartWord && from.Prefix != PrefixTree.Root);
            if (startsWord)
            {
                if (!hasEnded) ended = EndWord(from);
                hasEnded = true;
                Write(ended, move, token, frame);
            }

            if (!startsWord || (!token.StartsWord && words is not null)) Write(from, move, token, frame);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Write(in Hypothesis from, in Move move, Token token, int frame)
    {
        Hypothesis next = from;
        next.Score += move.Score;
        next.Context = move.Context;
        if (token.Letters.Length > 0)
        {
            // Punctuation alone is no word.
            if (token.HasLetters && !prefixes.HasLetters(from.Prefix)) next.Score += options.InsertionPenalty;
            if (next.Score < candidates.Threshold) return;
            if (from.Prefix == PrefixTree.Root) next.FirstFrame = frame;
            next.LastFrame = frame;
            next.Prefix = prefixes.Extend(from.Prefix, move.Token);
            next.Ahead = words?.Ahead(from.History, next.Prefix) ?? 0;
            next.Score += options.LmFactor * (next.Ahead - from.Ahead);
        }

        candidates.Add(token.EndsWord ? EndWord(next) : next);
    }

    // Replaces the look-ahead by the word's own score, and records the word.
    [MethodImpl(Hot.Loop)]
    private Hypothesis EndWord(in Hypothesis from)
    {
        if (from.Prefix == PrefixTree.Root) return from;
        WordEnd end = words?.End(from.History, from.Prefix) ?? default;
        Hypothesis next = from;
        next.Score += options.LmFactor * (end.Score - from.Ahead);
        next.Ahead = 0;
        next.History = end.History;
        next.Prefix = PrefixTree.Root;
        next.Words = (from.Words + (ulong)from.Prefix) * Candidates.Scramble;
        next.Words ^= next.Words >> 32;
        next.Step = trail.AddWord(from, end, next.Score);
        return next;
    }

    // Ends every hypothesis and merges them all. Gives the last step of the trail.
    private int Finish()
    {
        // The alignments of each text must add up before it meets the other texts, so at first its words stand in for its context.
        foreach (Hypothesis hypothesis in beam.AsSpan(0, count))
        {
            Hypothesis ended = EndWord(hypothesis);
            candidates.Add(ended with { Context = (long)ended.Words });
        }

        count = candidates.TakeBest(beam);
        foreach (Hypothesis text in beam.AsSpan(0, count))
        {
            double languageScore = words?.Finish(text.History) ?? 0;
            double score = text.Score + (options.LmFactor * languageScore);
            candidates.Add(new() { Score = score, Words = text.Words, Step = trail.AddEnd(text.Step, languageScore, score) });
        }

        candidates.TakeBest(beam);
        return beam[0].Step;
    }
}

/// <summary>One way to have come through the frames so far.</summary>
internal struct Hypothesis
{
    /// <summary>The weighted sum of all scores, with <see cref="Ahead"/>.</summary>
    public double Score;

    public long Context;

    /// <summary>A hash of the finished words.</summary>
    public ulong Words;

    public int History;

    /// <summary>The unfinished word.</summary>
    public int Prefix;

    /// <summary>The language model's score for the unfinished word.</summary>
    public float Ahead;

    /// <summary>The latest step in the <see cref="WordTrail"/>.</summary>
    public int Step;

    /// <summary>When the unfinished word's first and latest tokens were written.</summary>
    public int FirstFrame, LastFrame;
}
