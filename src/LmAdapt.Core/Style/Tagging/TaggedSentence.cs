using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>The column of a CoNLL-U file that holds the tags.</summary>
public enum TagSet
{
    /// <summary>XPOS, such as Penn tags; UPOS for a word that has none.</summary>
    Specific,

    /// <summary>UPOS; XPOS for a word that has none.</summary>
    Universal,
}

/// <summary>The ways to spell tagged text.</summary>
[Flags]
public enum TextForm
{
    /// <summary>As the treebank has it: case, punctuation, and contractions in parts.</summary>
    Written = 1,

    /// <summary>As a transcript has it: lower case, no punctuation, and a contraction as one word whose tags are joined by +.</summary>
    Spoken = 2,

    Both = Written | Spoken,
}

internal static class TextForms
{
    public static TextForm[] Each(this TextForm forms) => forms == TextForm.Both ? [TextForm.Written, TextForm.Spoken] : [forms];
}

/// <param name="Contraction">For the first part of a contraction, its whole spelling; "" for the later parts; null for other words.</param>
internal readonly record struct TaggedWord(string Word, string Tag, string? Contraction = null);

internal sealed record TaggedSentence(long Line, bool StartsDocument, IReadOnlyList<TaggedWord> Words)
{
    public static TaggedSentence Of(ConlluSentence sentence, TagSet tagSet, string? path)
    {
        return new(sentence.Line, sentence.StartsDocument, [.. sentence.Tokens.SelectMany(token => token.Words.Select((word, i) =>
            new TaggedWord(OneToken(word.Form), TagOf(word), token.Words.Count == 1 ? null : i == 0 ? OneToken(token.Form) : "")))]);

        // In word/TAG text the last slash starts the tag.
        string TagOf(ConlluWord word) => OneToken(Column(word, tagSet).Replace('/', '|'));

        string Column(ConlluWord word, TagSet wanted) => (word.SpecificTag, word.UniversalTag) switch
        {
            ("_", "_") => throw new LmAdaptException("MissingTag", $"'{word.Form}' has no tag. Fill in field 4 (UPOS) or 5 (XPOS).", path ?? "text", word.Line),
            ("_", string universal) => universal,
            (string specific, "_") => specific,
            (string specific, string universal) => wanted == TagSet.Specific ? specific : universal,
        };
    }

    /// <summary>The sentence in one form. The spoken form may have no words.</summary>
    public TaggedSentence In(TextForm form) => form == TextForm.Written ? this : this with
    {
        Words = [.. Joined(clitics: true).Select(word => word with { Word = Plain(word.Word) }).Where(word => word.Word.Length > 0)],
    };

    /// <summary>The words with each contraction as one; with <paramref name="clitics"/>, also those that only their spelling shows.</summary>
    public List<TaggedWord> Joined(bool clitics)
    {
        var joined = new List<TaggedWord>();
        foreach (TaggedWord word in Words)
        {
            bool isClitic = clitics && word.Contraction is null && joined.Count > 0 && IsClitic(word.Word) && char.IsLetter(joined[^1].Word[^1]);
            if (isClitic || word.Contraction is "") joined[^1] = new(joined[^1].Word + (isClitic ? word.Word : ""), $"{joined[^1].Tag}+{word.Tag}");
            else joined.Add(new(word.Contraction ?? word.Word, word.Tag));
        }

        return joined;
    }

    private static string OneToken(string text) => VocabularyBuilder.Compose(text.Trim().Replace(' ', '_'));

    private static bool IsClitic(string word) => (word.Length > 1 && word[0] is '\'' or '’' && char.IsLetter(word[1])) || word is "n't" or "n’t" or "N'T";

    // Lower case, without punctuation at either end.
    private static string Plain(string word)
    {
        int first = 0, end = word.Length;
        while (first < end && IsSilent(word[first])) first++;
        while (first < end && IsSilent(word[end - 1])) end--;
        return word.Substring(first, end - first).ToLowerInvariant().Replace('’', '\'');

        static bool IsSilent(char c) => char.IsPunctuation(c) || char.IsSymbol(c);
    }
}
