using System.Text;

namespace LmAdapt.Text;

/// <summary>
/// Gives the words of a segment's text the times and confidences in its list of words. The two differ: the list may hold pieces of
/// words, lack case and punctuation, or spell out a number that the text has in digits. So they are matched letter by letter.
/// </summary>
internal static class WordPieces
{
    /// <summary>How many words of the text may be passed over to find the next item of the list.</summary>
    private const int LookAhead = 3;

    /// <summary>The utterance with this text. Words that the list lacks have no times, and the confidence of the whole.</summary>
    public static Utterance Attach(Utterance bare, string text, IReadOnlyList<HeardWord> pieces, double? wholeConfidence)
    {
        string[] words = Utterance.Split(text);
        var details = Match(words, pieces).Select(detail => detail with { Confidence = detail.Confidence ?? wholeConfidence });
        return bare.WithWords([.. words.Zip(details, (word, detail) => (word, detail))]);
    }

    private static WordDetail[] Match(string[] words, IReadOnlyList<HeardWord> pieces)
    {
        if (pieces.Count == 0) return new WordDetail[words.Length];
        if (pieces.Select(piece => piece.Text.Trim()).SequenceEqual(words)) return [.. pieces.Select(piece => piece.Detail)];
        var text = new Letters(words);
        List<WordDetail>[] found = [.. words.Select(_ => new List<WordDetail>())];
        int next = 0;
        foreach (HeardWord piece in pieces)
        {
            string letters = LettersOf(piece.Text);
            int at = letters.Length == 0 ? -1 : text.Find(letters, next);
            if (at < 0) continue;
            next = at + letters.Length;
            for (int word = text.WordAt(at); word <= text.WordAt(next - 1); word++) found[word].Add(piece.Detail);
        }

        return [.. found.Select(Joined)];
    }

    private static WordDetail Joined(List<WordDetail> pieces) =>
        new(pieces.Min(piece => piece.Start), pieces.Max(piece => piece.End), pieces.Average(piece => piece.Confidence));

    private static string LettersOf(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The letters and digits of some words in a row, and the word that each belongs to.</summary>
    private sealed class Letters
    {
        private readonly string letters;
        private readonly List<int> owners = [];

        public Letters(string[] words)
        {
            var all = new StringBuilder();
            for (int word = 0; word < words.Length; word++)
            {
                all.Append(LettersOf(words[word]));
                while (owners.Count < all.Length) owners.Add(word);
            }

            letters = all.ToString();
        }

        public int WordAt(int position) => owners[position];

        /// <summary>Where the piece stands: at <paramref name="from"/>, or as one of the next few words. -1 if it does not.</summary>
        public int Find(string piece, int from)
        {
            int passed = 0;
            for (int at = from; at + piece.Length <= letters.Length && passed <= LookAhead; at++)
            {
                if (at > from && !IsEdge(at)) continue;
                bool fits = string.CompareOrdinal(letters, at, piece, 0, piece.Length) == 0;
                if (fits && (at == from || IsEdge(at + piece.Length))) return at;
                passed++;
            }

            return -1;
        }

        private bool IsEdge(int at) => at == letters.Length || owners[at] != owners[at - 1] || Scripts.IsUnspaced(letters[at]);
    }
}
