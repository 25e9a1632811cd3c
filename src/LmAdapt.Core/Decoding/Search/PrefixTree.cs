using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// The beginnings of words that a search has spelt, numbered as they are met. Different pieces that spell the same letters reach
/// the same prefix. A prefix knows the vocabulary's words that start with it: one range of ids for each way to capitalise it.
/// </summary>
internal sealed class PrefixTree
{
    public const int Root = 0;

    private readonly TokenSet tokens;
    private readonly SearchModel? model;
    private readonly bool matchesEitherCase;
    private readonly PairTable byLetter = new();
    private readonly PairTable byToken = new();
    private readonly List<int> tokenResults = [];
    private readonly List<Node> nodes = [];
    private readonly List<WordRange> found = [];

    public PrefixTree(TokenSet tokens, SearchModel? model)
    {
        this.tokens = tokens;
        this.model = model;
        matchesEitherCase = tokens.Case != LetterCase.Mixed || model?.Case != LetterCase.Mixed;
        WordRange[] all = model is null ? [] : [new(Vocabulary.FirstWord, model.Vocabulary.Size, 0)];
        nodes.Add(new(Root, [], all, SpellingModel.Start, 1, HasLetters: false));
    }

    public int Count => byToken.Count;

    public WordRange[] Ranges(int prefix) => nodes[prefix].Ranges;

    /// <summary>Whether the prefix is more than punctuation.</summary>
    public bool HasLetters(int prefix) => nodes[prefix].HasLetters;

    /// <summary>The probability that an unknown word starts like this.</summary>
    public double SpellingSoFar(int prefix) => nodes[prefix].Spelling;

    /// <summary>The probability that an unknown word is just this.</summary>
    public double SpellingAsWord(int prefix) =>
        nodes[prefix].Spelling * model!.Spelling.Probability(nodes[prefix].SpellingState, SpellingModel.End);

    /// <summary>Whether a range's first word ends here.</summary>
    public bool IsWholeWord(WordRange range) => range.First < range.End && model!.Vocabulary.Spelling(range.First).Length == range.Depth;

    [MethodImpl(Hot.Inline)]
    public int Extend(int prefix, int token)
    {
        int index = byToken.Intern(prefix, token);
        if (index == tokenResults.Count) tokenResults.Add(Spell(prefix, tokens[token].Letters));
        return tokenResults[index];
    }

    /// <summary>
    /// How a word is written. Tokens of both cases are kept as they are. Others take the vocabulary's spelling of
    /// <paramref name="word"/>, or else lower case, unless the vocabulary is in capitals.
    /// </summary>
    public string Text(int prefix, int word)
    {
        var bytes = new List<byte>();
        for (int at = prefix; at != Root; at = nodes[at].Parent) bytes.InsertRange(0, nodes[at].Bytes);
        string spelt = System.Text.Encoding.UTF8.GetString([.. bytes]);
        if (tokens.Case == LetterCase.Mixed) return spelt;
        if (word != Vocabulary.Unknown && spelt.Equals(model!.Vocabulary[word], StringComparison.OrdinalIgnoreCase)) return model.Vocabulary[word];
        return model?.Case == LetterCase.Upper ? spelt.ToUpperInvariant() : spelt.ToLowerInvariant();
    }

    [MethodImpl(Hot.Loop)]
    private int Spell(int prefix, Letter[] letters)
    {
        foreach (Letter letter in letters)
        {
            int code = 0;
            foreach (byte value in letter.Bytes) code = (code << 8) | value;
            int child = 1 + byLetter.Intern(prefix, code);
            if (child == nodes.Count) nodes.Add(Child(prefix, letter));
            prefix = child;
        }

        return prefix;
    }

    [MethodImpl(Hot.Loop)]
    private Node Child(int prefix, Letter letter)
    {
        Node parent = nodes[prefix];
        if (model is null) return parent with { Parent = prefix, Bytes = letter.Bytes, HasLetters = parent.HasLetters || !letter.IsPunctuation };

        found.Clear();
        foreach (WordRange range in parent.Ranges)
        {
            Narrow(range, letter.Bytes);
            if (matchesEitherCase && letter.OtherCase.Length > 0) Narrow(range, letter.OtherCase);
        }

        if (letter.IsPunctuation && !found.Exists(IsWholeWord))
        {
            // Punctuation around a word is written, but is no part of the word for the model.
            if (!parent.HasLetters) return parent with { Parent = prefix, Bytes = letter.Bytes };
            found.AddRange(parent.Ranges.Where(IsWholeWord).Select(range => range with { End = range.First + 1 }));
            return parent with { Parent = prefix, Bytes = letter.Bytes, Ranges = [.. found] };
        }

        int state = parent.SpellingState;
        bool isOtherCaseUsual = letter.Bytes.Length > 1 && letter.OtherCase.Length > 0
            && model.Spelling.Probability(state, letter.OtherCase) > model.Spelling.Probability(state, letter.Bytes);
        byte[] usual = isOtherCaseUsual ? letter.OtherCase : letter.Bytes;
        double spelling = parent.Spelling * model.Spelling.Probability(state, usual);
        foreach (byte value in usual) state = SpellingModel.After(state, value);
        return new(prefix, letter.Bytes, found.Count == 0 ? [] : [.. found], state, spelling, HasLetters: true);
    }

    // Adds the part of a range whose words go on with these bytes, if there is one.
    private void Narrow(WordRange range, byte[] bytes)
    {
        foreach (byte value in bytes)
        {
            int first = FirstFrom(range, value);
            range = new(first, FirstFrom(range with { First = first }, value + 1), range.Depth + 1);
        }

        if (range.First < range.End) found.Add(range);
    }

    // The first word of a range whose next byte is at least this one.
    [MethodImpl(Hot.Loop)]
    private int FirstFrom(WordRange range, int value)
    {
        int low = range.First;
        int high = range.End;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            ReadOnlySpan<byte> word = model!.Vocabulary.Spelling(middle);
            if (word.Length > range.Depth && word[range.Depth] >= value) high = middle;
            else low = middle + 1;
        }

        return low;
    }

    private readonly record struct Node(int Parent, byte[] Bytes, WordRange[] Ranges, int SpellingState, double Spelling, bool HasLetters);
}
