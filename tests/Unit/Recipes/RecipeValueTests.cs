using LmAdapt.Recipes;
using LmAdapt.Selection;

namespace LmAdapt.Tests.Recipes;

public class RecipeValueTests
{
    [Fact]
    public void Stored_values_come_back_exactly()
    {
        using var folder = new TempFolder();
        for (int seed = 0; seed < 30; seed++)
        {
            object? value = RandomValue(new SeededRandom(seed), 0);
            StoredValue.Save(folder["value.bin"], value, new Job());
            Assert.Equal(value, StoredValue.Load(folder["value.bin"], new Job()));
        }
    }

    [Fact]
    public void The_first_layout_of_values_and_similarities_still_opens()
    {
        var ranking = (List<object?>)StoredValue.Load(Outside.Checkout("tests/Unit/Stored/document-similarity-v1.bin"), new Job())!;
        DocumentSimilarity[] documents = [.. ranking.Cast<DocumentSimilarity>()];
        Assert.Equal([(1.0, 2L), (0.0, 3L)], documents.Select(document => (Math.Round(document.Similarity, 9), document.Words)));
        Assert.Equal("red fox", TfIdf.SelectBest(documents, 1, new Job()).Read(new Job()).Text(0));

        var record = (Map)StoredValue.Load(Outside.Checkout("tests/Unit/Stored/recipe-value-v1.bin"), new Job())!;
        Assert.Equal((2L, 5L), (record["Sentences"], record["Words"]));
    }

    [Theory]
    [InlineData("${talk}-${count}.txt", "bees-3.txt")]
    [InlineData("$${talk} $(talk) $talk", "${talk} $(talk) $talk")]
    [InlineData("${unset ?? numbers[9] ?? 'none'}", "none")]
    [InlineData("${numbers | mean}", "2.5")]
    [InlineData("${numbers[count]}", "4")]
    public void References_are_replaced_and_nothing_else_is(string text, string expected)
    {
        var scope = new Scope(null);
        scope.Define("talk", () => new Map { ["name"] = "bees" });
        scope.Define("count", () => 3L);
        scope.Define("unset", () => null);
        scope.Define("numbers", () => new List<object?> { 1L, 2L, 3.0, 4L });
        Assert.Equal(expected, Values.Text(Template.Evaluate(new("recipe", 1) { Text = text }, scope)));
    }

    [Fact]
    public void Error_rates_pool_over_words_and_not_over_talks()
    {
        List<object?> talks = [Errors(1, 0, 0, 10), Values.Absent, Errors(10, 5, 4, 90)];
        Assert.Equal(0.2, Reducers.Apply("errorRate", new Gathered(talks)));

        static Map Errors(long wrong, long missed, long added, long words) =>
            new() { ["Substitutions"] = wrong, ["Deletions"] = missed, ["Insertions"] = added, ["Words"] = words };
    }

    [Fact]
    public void Mangled_recipes_give_problems_with_a_place_and_never_a_crash()
    {
        using var folder = new TempFolder();
        const string Sound = """
            parameters: { n: 2, list: [1, 2] }
            routines: { twice: { parameters: { x: 1 }, steps: [{ id: y, value: ["${x}", "${x}"] }] } }
            steps:
              - { id: a, use: twice, with: { x: "${n}" } }
              - { id: b, repeat: "${n}", while: { falls: "${c}", by: 0 }, steps: [{ id: c, value: "${previous.c ?? a.y | sum}" }] }
              - { id: d, sweep: { k: "${list}", j: { from: 1, to: 2 } }, value: "${k}" }
              - { id: e, choose: "${d}", lowest: "${d}" }
              - { report: T, row: { A: "${b.c | last}", B: "${e}" } }
            tables: { T: { group: A, paper: { keys: A, columns: B, rows: [[4, 1]] }, charts: [{ x: A, y: B }] } }
            """;
        Assert.Empty(Check(Sound));
        string[] tokens = System.Text.RegularExpressions.Regex.Split(Sound, @"(""[^""]*""|\w+)"), shapes = ["[]", "{}", "null", "[[1]]", "{ a: 1 }", "-1"];
        var random = new SeededRandom(1);
        for (int trial = 0; trial < 400; trial++)
        {
            string[] mangled = [.. tokens];
            mangled[Word()] = random.Next(2) == 0 ? tokens[Word()] : shapes[random.Next(shapes.Length)];
            Assert.All(Check(string.Concat(mangled)), line => Assert.InRange(line, 1, 9));
        }

        int Word() => 1 + (2 * random.Next(tokens.Length / 2));

        long[] Check(string text)
        {
            try
            {
                Plan plan = Planner.Make(new(folder.Write("recipe.yaml", text), [], folder.Root), [], new Job());
                if (plan.Problems.Count == 0) Csv.Of(RecipeResults.Collect(plan, []).Rows());
                return [.. plan.Problems.Select(problem => problem.Line)];
            }
            catch (LmAdaptException error)
            {
                return [error.Line];
            }
            catch (RecipeFault fault)
            {
                return [fault.Place?.Line ?? 1];
            }
        }
    }

    private static object? RandomValue(SeededRandom random, int depth) => random.Next(depth < 3 ? 9 : 5) switch
    {
        0 => null,
        1 => (long)random.Next(int.MaxValue) << 20,
        2 => random.NextDouble() / 3,
        3 => random.Next(2) == 0,
        4 => "β\n" + new string('x', random.Next(200)),
        5 or 6 => Enumerable.Range(0, random.Next(4)).Select(_ => RandomValue(random, depth + 1)).ToList(),
        _ => Map.Of(Enumerable.Range(0, random.Next(4)), at => "key" + at, _ => RandomValue(random, depth + 1)),
    };
}
