namespace LmAdapt.Recipes;

/// <summary>The fixed set of functions that may follow <c>|</c> in a reference. Each takes a list.</summary>
internal static class Reducers
{
    private const int BinsPerDecade = 10;

    private static readonly Dictionary<string, Func<List<object?>, object?>> All = new(StringComparer.OrdinalIgnoreCase)
    {
        ["count"] = items => (long)Leaves(items).Count,
        ["first"] = items => items[0],
        ["last"] = items => items[items.Count - 1],
        ["sum"] = items => Numbers(items).Sum(),
        ["min"] = items => Numbers(items).Min(),
        ["max"] = items => Numbers(items).Max(),
        ["mean"] = Mean,
        ["ratio"] = items => Values.Number(items[0]) / Values.Number(items[items.Count - 1]),
        ["seconds"] = items => Values.Flatten(items).OfType<Produced>().Sum(output => output.Seconds),
        ["perplexity"] = items => Math.Pow(10, -Total(items, "Log10Probability") / (Total(items, "Words") + Total(items, "Sentences") - Total(items, "Oov"))),
        ["errorRate"] = items => (Total(items, "Substitutions") + Total(items, "Deletions") + Total(items, "Insertions")) / Total(items, "Words"),
        ["histogram"] = Histogram,
    };

    public static object? Apply(string name, object? value)
    {
        if (!All.TryGetValue(name, out Func<List<object?>, object?>? reduce))
        {
            throw new RecipeFault("UnknownReference", $"There is no function '{name}'.{Spelling.Hint(name, All.Keys)}");
        }

        return Values.IsAbsent(value) ? Values.Absent : Deferred.Apply([value], known =>
            Values.IsAbsent(known[0]) || Values.Items(known[0]) is not { Count: > 0 } items ? Values.Absent : reduce(items));
    }

    /// <summary>The option at the place of the lowest or highest score; the first of equals.</summary>
    public static object? Choose(object? options, object? scores, int sign)
    {
        if (options == Values.Absent || Values.IsAbsent(scores)) return Values.Absent;
        if (Values.Open(options) is not List<object?> from || Values.Open(scores) is not List<object?> by || from.Count != by.Count)
        {
            throw new RecipeFault("WrongType", "'choose' needs two lists of one length, such as ${sweep.beta} and ${sweep.score.Perplexity}.");
        }

        return Enumerable.Range(0, by.Count).Where(at => !Values.IsAbsent(by[at]) && !double.IsNaN(Values.Number(by[at])))
            .OrderBy(at => sign * Values.Number(by[at])).Select(at => from[at]).DefaultIfEmpty(Values.Absent).First();
    }

    private static List<object?> Leaves(List<object?> items) => [.. Values.Flatten(items).SelectMany(item => Values.Flatten(Values.Open(item)))];

    private static IEnumerable<double> Numbers(List<object?> items) => Leaves(items).Select(Values.Number).DefaultIfEmpty(double.NaN);

    private static double Total(List<object?> records, string property) => Leaves(records).Sum(record => Values.Number(Members.Get(record, property)));

    // Lists of weights are averaged place by place.
    private static object Mean(List<object?> items) => items[0] is List<object?> first and not Gathered
        ? first.Select((_, at) => (object?)items.Average(item => Values.Number(Members.At(item, (long)at)))).ToList()
        : Numbers(items).Average();

    // Perplexities span decades, so the bins are even in the logarithm.
    private static List<object?> Histogram(List<object?> items) => [.. Numbers(items).Where(number => number > 0 && double.IsFinite(number))
        .GroupBy(number => Math.Floor(Math.Log10(number) * BinsPerDecade)).OrderBy(bin => bin.Key)
        .Select(bin => new Map
        {
            ["From"] = Math.Pow(10, bin.Key / BinsPerDecade),
            ["To"] = Math.Pow(10, (bin.Key + 1) / BinsPerDecade),
            ["Count"] = (long)bin.Count(),
        })];
}
