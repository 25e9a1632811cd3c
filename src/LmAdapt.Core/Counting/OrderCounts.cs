using System.Collections.ObjectModel;
using System.Globalization;

namespace LmAdapt.Counting;

/// <summary>How many n-grams there are of each length, unigrams first. It prints as one line, in tables and CSV files.</summary>
public sealed class OrderCounts : ReadOnlyCollection<long>
{
    internal OrderCounts(long[] counts)
        : base(counts)
    {
    }

    public override string ToString() => string.Join(" / ", this.Select(count => count.ToString(CultureInfo.InvariantCulture)));
}
