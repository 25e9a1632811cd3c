using LmAdapt.Models;

namespace LmAdapt.Tests.Formats;

/// <summary>An ARPA file gives the same model in any order of its lines, also where it has to be mended.</summary>
public sealed class LevelAssemblyTests : ModelFileTestBase
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 3)]
    [InlineData(3, 5)]
    public void Shuffled_sections_give_the_sorted_model(int seed, int order)
    {
        string sorted = ArpaText(Toy.Model(seed, order, sentences: 4000, words: 300));
        Assert.Equal(sorted, ArpaText(ReadEdited(sorted, seed, (_, lines) => lines)));
        Assert.DoesNotContain(Warnings, warning => warning.Contains("edited"));
    }

    [Fact]
    public void Without_some_prefixes_every_listed_ngram_keeps_its_probability()
    {
        string sorted = ArpaText(Toy.Model(1, 4, sentences: 2000, words: 60));
        var kept = new List<string>();
        LanguageModel model = ReadEdited(sorted, 1, (length, lines) =>
        {
            string[] left = [.. lines.Where((_, index) => length is 1 or 4 || index % 7 > 0)];
            if (length > 1) kept.AddRange(left);
            return left;
        });
        Assert.Contains(Warnings, warning => warning.Contains("missing"));
        foreach (string[] fields in kept.Select(line => line.Split('\t')))
        {
            string[] words = fields[1].Split(' ');
            double listed = double.Parse(fields[0], System.Globalization.CultureInfo.InvariantCulture);
            Assert.Equal(listed, model.GetLog10Probability(words[^1], [.. words.Take(words.Length - 1)]), 1e-6);
        }
    }

    [Fact]
    public void Repeated_lines_count_once()
    {
        string sorted = ArpaText(Toy.Model(1, sentences: 2000, words: 60));
        Warnings.Clear();
        Assert.Equal(sorted, ArpaText(ReadEdited(sorted, 1, (length, lines) => length == 2 ? [.. lines, lines[40]] : lines)));
        Assert.Single(Warnings);
    }

    private LanguageModel ReadEdited(string arpa, int seed, Func<int, string[], string[]> edit)
    {
        string[][] sections = [.. arpa.Split(["\n\n"], StringSplitOptions.None)
            .Where(section => section.Contains("-grams:"))
            .Select((section, index) => edit(index + 1, [.. section.Split('\n').Skip(1)]))];
        var random = new SeededRandom(seed);
        foreach (string[] lines in sections) random.Shuffle<string>(lines);
        string header = string.Concat(sections.Select((lines, index) => $"ngram {index + 1}={lines.Length}\n"));
        string body = string.Concat(sections.Select((lines, index) => $"\\{index + 1}-grams:\n{string.Join("\n", lines)}\n"));
        return Read(Folder.Write("edited.arpa", $"\\data\\\n{header}{body}\\end\\\n"));
    }
}
