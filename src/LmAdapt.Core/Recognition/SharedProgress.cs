namespace LmAdapt.Speech;

/// <summary>The progress of a stage that several threads work on.</summary>
internal sealed class SharedProgress(string stage, double total, Job job)
{
    private readonly object gate = new();
    private double done;

    /// <summary>It never throws, so a reader of a program's output may call it.</summary>
    public void Add(double amount)
    {
        lock (gate)
        {
            done += amount;
            job.OnProgress?.Invoke(stage, total > 0 ? Math.Min(1, done / total) : double.NaN);
        }
    }
}
