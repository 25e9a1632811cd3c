using LmAdapt.Models;
using LmAdapt.Speech;

namespace LmAdapt.Tests.Speech;

/// <summary>A small random lattice, and all its paths listed from the links as they were made.</summary>
internal sealed class RandomLattice
{
    private readonly List<(int From, int To, string Word, double Acoustic)> links = [];
    private readonly int last;

    public RandomLattice(Random random, string[] words, string id = "talk-1")
    {
        last = random.Next(1, 8);
        for (int from = 0; from < last; from++)
        {
            for (int k = random.Next(1, 4); k > 0; k--)
            {
                string word = random.Next(5) == 0 ? "!NULL" : words[random.Next(words.Length)];
                links.Add((from, Math.Min(last, from + random.Next(1, 3)), word, -20 * random.NextDouble()));
            }
        }

        var builder = new LatticeBuilder(null, []);
        var nodes = new int[last + 1];
        foreach (int node in Enumerable.Range(0, last + 1).OrderBy(_ => random.Next())) nodes[node] = builder.AddNode(node);
        foreach (var link in links.OrderBy(_ => random.Next())) builder.AddLink(new(nodes[link.From], nodes[link.To], builder.Word(link.Word), 0, link.Acoustic), 0);
        Lattice = builder.Build(id, nodes[0], nodes[last], default);
    }

    public Lattice Lattice { get; }

    public IEnumerable<(string[] Words, double Acoustic)> Paths(int from = 0) => from == last ? [([], 0)] : links
        .Where(link => link.From == from)
        .SelectMany(link => Paths(link.To).Select(rest => (link.Word == "!NULL" ? rest.Words : [link.Word, .. rest.Words], link.Acoustic + rest.Acoustic)));

    /// <summary>Every path with its score, each word scored after its whole history.</summary>
    public (string[] Words, double Score)[] Scored(LanguageModel model, PathWeights weights) => [.. Paths().Select(path => (path.Words,
        path.Acoustic + (weights.InsertionPenalty * path.Words.Length)
        + (weights.LmFactor * Math.Log(10) * path.Words.Append("</s>").Select((word, i) => model.GetLog10Probability(word, ["<s>", .. path.Words.Take(i)])).Sum())))];
}
