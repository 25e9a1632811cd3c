namespace LmAdapt.Text;

/// <summary>A sequence that is read once, and whose first items can be looked at beforehand.</summary>
internal sealed class Lookahead<T> : IDisposable
{
    private readonly IEnumerator<T> source;
    private readonly List<T> first = [];

    public Lookahead(IEnumerable<T> items, int count)
    {
        source = items.GetEnumerator();
        while (first.Count < count && source.MoveNext()) first.Add(source.Current);
    }

    public IReadOnlyList<T> First => first;

    /// <summary>The whole sequence, from its start.</summary>
    public IEnumerable<T> All()
    {
        foreach (T item in first) yield return item;
        while (source.MoveNext()) yield return source.Current;
    }

    public void Dispose() => source.Dispose();
}
