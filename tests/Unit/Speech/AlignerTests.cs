using LmAdapt.Speech;

namespace LmAdapt.Tests.Speech;

/// <summary>The corridor that long talks are aligned in gives the steps of the whole table, which sclite judges elsewhere.</summary>
public sealed class AlignerTests
{
    private const int Length = 3000;

    public static TheoryData<string, double, int> Cases => new()
    {
        { "plain", 0.1, 2000 },
        { "plain", 0.7, 2000 },
        { "plain", 0.3, 26 },
        { "plain", 0.3, 2 },
        { "a stretch missing", 0.3, 2000 },
        { "a stretch added", 0.3, 2000 },
        { "two stretches swapped", 0.2, 2000 },
        { "the start at the end", 0.2, 2000 },
        { "a text said six times", 0.3, 2000 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_corridor_finds_the_best_path(string shape, double errorRate, int types)
    {
        (int[] said, int[] heard) = Pair(shape, errorRate, types, Length);
        Edit[] whole = new CostTable(said, null, heard, null).BestPath(Corridor.Whole(said.Length, heard.Length));
        Assert.Equal(whole, Aligner.Align(said, heard, null, null, largestBand: 0));
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("a text said six times")]
    public void Ten_times_the_words_take_about_ten_times_the_cells(string shape)
    {
        // A band of diagonals would take a hundred times as many.
        Assert.InRange((double)Cells(10 * Length) / Cells(Length), 8, 15);

        long Cells(int length)
        {
            (int[] said, int[] heard) = Pair(shape, 0.3, 2000, length);
            return Corridor.Around(Anchors.Find(said, heard), said.Length, heard.Length).Cells;
        }
    }

    [Fact]
    public void A_table_of_several_blocks_gives_the_same_path()
    {
        (int[] said, int[] heard) = Pair("plain", 0.1, 2000, 6500);
        Assert.Equal(Aligner.Align(said, heard), new CostTable(said, null, heard, null).BestPath(Corridor.Whole(said.Length, heard.Length)));
    }

    // Few types make many ties. The lengths leave every number of cells over after the groups of eight.
    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(2000)]
    public void Cells_filled_in_groups_equal_cells_filled_one_by_one(int types)
    {
        for (int length = 10; length < 60; length++)
        {
            (int[] said, int[] heard) = Pair("plain", 0.6, types, length);
            int[] grouped = [.. Enumerable.Range(0, heard.Length + 1).Select(column => column * CostRow.Gap)];
            int[] single = [.. grouped];
            byte[] groupedSteps = new byte[grouped.Length], singleSteps = new byte[grouped.Length];
            for (int row = 0; row + 3 <= said.Length; row++)
            {
                ReadOnlySpan<int> accepted = said.AsSpan(row, 1 + (row % 3));
                new CostRow(accepted, heard, grouped, 0, CostRow.Unreachable).Fill(groupedSteps);
                var slow = new CostRow(accepted, heard, single, 0, CostRow.Unreachable);
                for (int column = 0; column < single.Length; column++) slow.Fill(singleSteps.AsSpan(column, 1));

                Assert.Equal(single, grouped);
                Assert.Equal(singleSteps, groupedSteps);
            }
        }
    }

    private static (int[] Said, int[] Heard) Pair(string shape, double errorRate, int types, int length)
    {
        var random = new SeededRandom(7);
        // Few words are common and many are rare, as in speech.
        int Word() => types < 100 ? random.Next(types) : (int)Math.Pow(types, random.NextDouble());
        int[] said = [.. Enumerable.Range(0, length).Select(_ => Word())];
        if (shape == "a text said six times") said = [.. Enumerable.Range(0, length).Select(at => said[at % (length / 6)])];
        IEnumerable<int> spoken = shape switch
        {
            "a stretch missing" => [.. said.Take(1000), .. said.Skip(1500)],
            "a stretch added" => [.. said.Take(1000), .. Enumerable.Range(0, 500).Select(_ => Word()), .. said.Skip(1000)],
            "two stretches swapped" => [.. said.Take(1000), .. said.Skip(1300).Take(320), .. said.Skip(1000).Take(300), .. said.Skip(1620)],
            "the start at the end" => [.. said.Skip(400), .. said.Take(400)],
            _ => said,
        };
        int[] Garbled(int word) => random.Next(3) switch { 0 => [], 1 => [Word()], _ => [word, Word()] };
        return (said, [.. spoken.SelectMany(word => random.NextDouble() < errorRate ? Garbled(word) : [word])]);
    }
}
