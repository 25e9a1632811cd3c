using System.Globalization;
using LmAdapt.Text;
using static System.FormattableString;

namespace LmAdapt.Speech;

/// <summary>Fits the user's tokens to a matrix of scores: which way it lies, and which column is the blank.</summary>
/// <param name="Source">The tokens' file, for messages.</param>
/// <param name="Blank">The blank's name or column, if the user has said.</param>
internal sealed record CtcTokens(IReadOnlyList<string> Names, string Source, string? Blank = null, string? Separator = null)
{
    // In fewer frames than this, how often a column wins says little.
    private const int TellingFrames = 20;

    // Hugging Face's models may score a start and an end marker that their vocab.json leaves out.
    private const int MostUnlistedMarkers = 2;

    private static readonly string[] BlankNames = ["", "<blank>", "<blk>", "[blank]", "<pad>", "[pad]", "<ctc>", "<ctc_blank>", "<b>"];

    // torchaudio's, Kaldi's, fairseq's and DeepSpeech's blanks, which other models use for something else.
    private static readonly string[] PossibleBlankNames = ["-", "<eps>", "<epsilon>", "<s>", "_", "*", "\u03B5"];

    private bool NamesBlank => Names.Any(name => IsAmong(BlankNames, name));

    /// <summary>The matrix with a row for each frame.</summary>
    public ScoreMatrix Orient(ScoreMatrix scores, string path, Job job)
    {
        if (CouldFit(scores.Columns)) return scores;
        if (scores.Rows != Names.Count && (NamesBlank || scores.Rows != Names.Count + 1)) throw Mismatch(scores, path);
        Guess.Aloud(job, path, "The rows fit the tokens and the columns do not, so each column was taken for a frame.", "If that is wrong, check -Token.");
        return scores.Transposed();
    }

    /// <summary>The blank's column.</summary>
    public int FindBlank(ScoreMatrix scores, string path, Job job)
    {
        int[] wins = scores.Wins();
        bool isUnlisted = IsBlankUnlisted(scores.Columns);
        if (!isUnlisted && wins.Skip(Names.Count).Any(count => count > 0)) throw Mismatch(scores, path);
        if (Blank is not null) return GivenBlank(scores.Columns, isUnlisted);

        int winner = Array.IndexOf(wins, wins.Max());
        const string Cure = "If that is wrong, give -Blank.";
        if (isUnlisted)
        {
            int end = wins[0] > wins[Names.Count] ? 0 : Names.Count;
            string guess = $"The scores have one more column than there are tokens, and the {(end == 0 ? "first" : "last")} was taken for the blank.";
            Guess.Aloud(job, Source, guess, Cure);
            return end;
        }

        int[] named = Columns(BlankNames, scores.Columns);
        int[] candidates = [.. named, .. Columns(PossibleBlankNames, scores.Columns)];
        if (candidates.Contains(winner) && (named.Contains(winner) || scores.Rows >= TellingFrames))
        {
            Guess.Safe(job, Source, Invariant($"The blank is '{Names[winner]}', column {winner}."));
            return winner;
        }

        if (named.Length == 0)
        {
            int likeliest = scores.Rows < TellingFrames && candidates.Length > 0 ? candidates[0] : winner;
            Guess.Aloud(job, Source, Invariant($"No token is named as the blank, so '{Names[likeliest]}', column {likeliest}, was taken."), Cure);
            return likeliest;
        }

        // A blank that seldom wins, beside a letter that mostly does, means that the columns are in another order.
        int blank = named.OrderByDescending(column => wins[column]).First();
        bool isSpace = Names[winner] is " " or "|";
        if (scores.Rows >= TellingFrames && !isSpace && wins[winner] > scores.Rows / 4 && wins[blank] < wins[winner] / 10)
        {
            string fault = Invariant($"'{Names[winner]}' wins {wins[winner]} of {scores.Rows} frames, and the blank '{Names[blank]}' {wins[blank]}.");
            string cure = Invariant($"List the tokens in the order of the columns. If {Source} does, give -Blank {blank}.");
            throw new LmAdaptException("TokenMismatch", $"The tokens do not seem to be those of these scores: {fault} {cure}", path);
        }

        return blank;
    }

    /// <summary>A token for each column.</summary>
    public TokenSet ForColumns(int columns, int blank, Job job)
    {
        List<string> names = [.. Names];
        if (IsBlankUnlisted(columns)) names.Insert(blank, "");
        while (names.Count < columns) names.Add("");
        if (Separator is not null && !names.Contains(Separator))
        {
            throw new LmAdaptException("BadTokens", $"-WordSeparator '{Separator}' is none of the tokens. Give it as this list spells it.", Source);
        }

        return TokenSet.Of(names.GetRange(0, columns), blank, Source, job, Separator);
    }

    private static bool IsAmong(string[] names, string name) => names.Contains(name, StringComparer.OrdinalIgnoreCase);

    // A tokenizer may have <pad> for its own use, while the blank is a column more, which the user can then give.
    private bool IsBlankUnlisted(int columns) =>
        columns == Names.Count + 1 && (Blank is null ? !NamesBlank : Column(Blank) is { } column && (!NamesBlank || column == Names.Count));

    private bool CouldFit(int columns) => columns <= Names.Count
        ? Names.Skip(columns).All(TokenSet.IsMarker)
        : columns - Names.Count <= (NamesBlank ? MostUnlistedMarkers : 1);

    private int[] Columns(string[] names, int columns) =>
        [.. Enumerable.Range(0, Math.Min(columns, Names.Count)).Where(column => IsAmong(names, Names[column]))];

    private int? Column(string text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int column) ? (column == -1 ? Names.Count : column) : null;

    private int GivenBlank(int columns, bool isUnlisted)
    {
        int column = Blank == "-1" && !isUnlisted ? columns - 1 : Column(Blank!) ?? Names.ToList().IndexOf(Blank!);
        if (column >= 0 && column < columns) return column;
        throw new LmAdaptException("BadTokens", Invariant($"-Blank '{Blank}' is neither a token nor a column from 0 to {columns - 1}."), Source);
    }

    private LmAdaptException Mismatch(ScoreMatrix scores, string path) => new(
        "TokenMismatch",
        Invariant($"The scores have {scores.Rows} rows of {scores.Columns} columns, but {Source} has {Names.Count} tokens. ")
        + "Give the tokens of the model that made the scores, one for each column and in the same order.",
        path);
}
