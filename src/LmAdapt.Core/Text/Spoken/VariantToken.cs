namespace LmAdapt.Speech;

/// <summary>
/// A token that joins a word and how it was spoken: <c>was{W_AH_Z}</c>. It carries its own phones, so a model of such tokens
/// gives its lexicon without a table of numbers.
/// </summary>
internal static class VariantToken
{
    public static string Join(string word, string phones) => $"{word}{{{phones.Replace(' ', '_')}}}";

    /// <summary>The token's phones, separated by spaces; null for a plain word.</summary>
    public static string? Phones(string token) =>
        Opening(token) is > 0 and int at ? token.Substring(at + 1, token.Length - at - 2).Replace('_', ' ') : null;

    /// <summary>The word of a variant token, or of a dictionary's <c>was(2)</c>.</summary>
    public static string Word(string token)
    {
        token = WithoutNumber(token);
        return Opening(token) is > 0 and int at ? token.Substring(0, at) : token;
    }

    /// <summary>Drops the number that Sphinx dictionaries give a word's further pronunciations.</summary>
    public static string WithoutNumber(string token)
    {
        int at = token.EndsWith(")", StringComparison.Ordinal) ? token.LastIndexOf('(') : -1;
        bool hasNumber = at > 0 && at < token.Length - 2 && token.Substring(at + 1, token.Length - at - 2).All(char.IsDigit);
        return hasNumber ? token.Substring(0, at) : token;
    }

    private static int Opening(string token) =>
        token.EndsWith("}", StringComparison.Ordinal) && token.LastIndexOf('{') is int at && at < token.Length - 2 ? at : -1;
}
