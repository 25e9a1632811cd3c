namespace LmAdapt.Text;

/// <summary>Finds the likeliest cutting by the Viterbi algorithm (Kudo, "Subword regularization", 2018).</summary>
internal static class UnigramCutting
{
    // SentencePiece's scores: an unknown character falls this far below the worst piece, and a user's symbol beats any other cutting.
    private const float UnknownPenalty = 10;
    private const double UserDefinedScore = -0.1;

    /// <summary>The length of each part of the text, in order.</summary>
    public static IEnumerable<int> Cut(string text, PieceTable table)
    {
        // For each place: the best score of the text before it, and the length of the part that ends there; 0 while there is none.
        var scores = new float[text.Length + 1];
        var lengths = new int[text.Length + 1];
        for (int start = 0; start < text.Length; start += PieceTable.CharacterLength(text, start))
        {
            for (int length = 1; length <= Math.Min(table.Longest, text.Length - start); length++)
            {
                if (table.Find(text, start, length) is not { } piece) continue;
                Offer(start, length, scores[start] + (piece.Kind == PieceKind.UserDefined ? UserDefinedScore : piece.Score));
            }

            int character = PieceTable.CharacterLength(text, start);
            if (table.Find(text, start, character) is null) Offer(start, character, table.LowestScore - UnknownPenalty + scores[start]);
        }

        var parts = new Stack<int>();
        for (int end = text.Length; end > 0; end -= lengths[end]) parts.Push(lengths[end]);
        return parts;

        void Offer(int start, int length, double score)
        {
            int end = start + length;
            if (lengths[end] > 0 && !(score > scores[end])) return;
            scores[end] = (float)score;
            lengths[end] = length;
        }
    }
}
