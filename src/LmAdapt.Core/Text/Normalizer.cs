using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Turns written text into the form of a transcript: one sentence at a time, lower case, no punctuation.</summary>
internal static class Normalizer
{
    private static readonly Regex SentenceEnd = new("""(?<=[.!?]["')\]]?)\s+""", RegexOptions.Compiled);
    private static readonly Regex Word = new(@"<unk>|[\p{L}\p{M}\p{N}]+(?:'[\p{L}\p{M}]+|(?<=\d)[.,]\d+)*", RegexOptions.Compiled);

    /// <summary>The line's sentences that have a word.</summary>
    public static IEnumerable<TextPiece> Split(TextLine line) => SentenceEnd.Split(line.Text)
        .Select(sentence => new TextPiece(line.Number, sentence, Tokens(sentence)))
        .Where(piece => piece.Tokens.Length > 0);

    private static string Tokens(string sentence) => string.Join(
        " ", Word.Matches(sentence.ToLowerInvariant().Replace('’', '\'').Replace("<s>", " ").Replace("</s>", " ")).Cast<Match>().Select(match => match.Value));
}
