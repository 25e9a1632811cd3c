namespace LmAdapt.Cmdlets;

public abstract partial class LmCmdlet
{
    private const int StreamBatch = 2048;

    /// <summary>Writes a long sequence as it is made, a batch at a time, so that it is never held whole.</summary>
    private protected void WriteEach<T>(Func<Job, IEnumerable<T>> produce)
    {
        using IEnumerator<T> items = Run(job => produce(job).GetEnumerator());
        var batch = new List<T>();
        do
        {
            batch.Clear();
            Run(_ =>
            {
                while (batch.Count < StreamBatch && items.MoveNext()) batch.Add(items.Current);
            });
            WriteObject(batch, enumerateCollection: true);
        }
        while (batch.Count == StreamBatch);
    }
}
