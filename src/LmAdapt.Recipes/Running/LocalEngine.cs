namespace LmAdapt.Recipes;

internal interface IRecipeEngine
{
    string Name { get; }

    /// <summary>Gives each of the steps its output, or throws.</summary>
    void Run(IReadOnlyList<Step> steps, StepRunner runner, Job job);
}

/// <summary>Runs steps in this process, each as soon as its inputs are there. The threads are shared among the steps that can run.</summary>
internal sealed class LocalEngine : IRecipeEngine
{
    public string Name => "Local";

    public void Run(IReadOnlyList<Step> steps, StepRunner runner, Job job)
    {
        Dictionary<Step, int> waitsFor = steps.ToDictionary(step => step, step => step.Inputs.Count(input => input.Output is null));
        ILookup<Step, Step> users = steps.SelectMany(step => step.Inputs.Select(input => (input, step))).ToLookup(pair => pair.input, pair => pair.step);

        // The earliest step goes first, so that one talk's models are used while they are still in memory.
        var ready = new SortedSet<Step>(steps.Where(step => waitsFor[step] == 0), Comparer<Step>.Create((a, b) => a.Index - b.Index));
        int busy = 0, done = 0;
        job.OnThreads(Math.Min(job.Threads, steps.Count), (_, stopped) =>
        {
            while (Take(stopped) is ({ } step, int threads))
            {
                job.Progress(step.Label, (double)done / steps.Count);
                runner.Run(step, threads);
                lock (ready)
                {
                    (busy, done) = (busy - 1, done + 1);
                    ready.UnionWith([.. users[step].Where(user => --waitsFor[user] == 0)]);
                    Monitor.PulseAll(ready);
                }
            }
        });

        (Step?, int) Take(Func<bool> stopped)
        {
            lock (ready)
            {
                while (ready.Count == 0 && busy > 0 && !stopped()) Monitor.Wait(ready, 100);
                if (stopped() || ready.Min is not { } step) return (null, 0);
                int threads = Math.Max(1, job.Threads / (ready.Count + busy++));
                ready.Remove(step);
                return (step, threads);
            }
        }
    }
}
