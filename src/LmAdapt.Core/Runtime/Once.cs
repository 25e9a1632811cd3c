namespace LmAdapt.Runtime;

/// <summary>A value that the first job to need it computes. A failure or cancellation is not remembered.</summary>
internal sealed class Once<T>(Func<Job, T> compute)
    where T : class
{
    private readonly object gate = new();
    private volatile T? value;

    /// <summary>The value, if it has been computed.</summary>
    public T? Known => value;

    /// <summary>Hands over the value, if there is one. The next job to need it computes it again.</summary>
    public T? Forget()
    {
        T? known = value;
        value = null;
        return known;
    }

    public T Get(Job job)
    {
        if (value is not null) return value;
        while (!Monitor.TryEnter(gate, 100)) job.Cancellation.ThrowIfCancellationRequested();
        try
        {
            return value ??= compute(job);
        }
        finally
        {
            Monitor.Exit(gate);
        }
    }
}
