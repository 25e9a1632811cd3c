using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Marked tokens as a graph whose paths are their readings. Arcs stand in the order of the text, after arc 0, the start.
/// </summary>
internal sealed class WordNetwork
{
    private readonly List<Arc> arcs = [new(AlignmentStep.None, null, false, [])];

    public WordNetwork(IReadOnlyList<string> tokens)
    {
        var open = new Stack<(int[] Entry, List<int> Exits)>();
        var arcOfToken = new int[tokens.Count];
        int[] ends = [0];
        for (int at = 0; at < tokens.Count; at++)
        {
            string token = tokens[at];
            arcOfToken[at] = arcs.Count;
            if (token == ScliteNotation.Open)
            {
                open.Push((ends, []));
            }
            else if (ScliteNotation.IsStructure(token))
            {
                (int[] entry, List<int> exits) = open.Peek();
                bool isEmptyAlternative = ends == entry;
                exits.AddRange(isEmptyAlternative ? Add(new(at, null, false, ends)) : ends);
                ends = token == ScliteNotation.Bar ? entry : [.. open.Pop().Exits];
            }
            else
            {
                string? word = token == ScliteNotation.NoWord ? null : ScliteNotation.Bare(token);
                ends = Add(new(at, word, ScliteNotation.IsOptional(token), ends));
            }
        }

        Ends = ends;
        FirstReading = [.. ScliteNotation.FirstReading(tokens).Select(at => arcOfToken[at])];
    }

    /// <summary>The number of arcs after the start.</summary>
    public int Count => arcs.Count - 1;

    /// <summary>The arcs with which a reading may end.</summary>
    public int[] Ends { get; }

    /// <summary>The arcs with words along the first of each set of alternatives.</summary>
    public int[] FirstReading { get; }

    public Arc this[int arc] => arcs[arc];

    private int[] Add(Arc arc)
    {
        arcs.Add(arc);
        return [arcs.Count - 1];
    }

    /// <param name="Word">Null for no word.</param>
    /// <param name="Before">The arcs that may come just before this one.</param>
    internal readonly record struct Arc(int Token, string? Word, bool IsOptional, int[] Before);
}
