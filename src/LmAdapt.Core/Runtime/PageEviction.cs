namespace LmAdapt.Runtime;

/// <summary>
/// Takes mapped files out of the working set when the process nears the lowest limit that one of them was made under.
/// That is safe at any moment, since a page comes back when it is touched. The limit thus follows a spilled model down the pipeline.
/// </summary>
internal static class PageEviction
{
    private const long LeastGain = 32 << 20;
    private const int PauseMilliseconds = 4;

    // Its lock also keeps an eviction from racing an unmapping.
    private static readonly List<Region> Regions = [];

    private static bool isWatching;

    public static void Add(Region region)
    {
        lock (Regions)
        {
            Regions.Add(region);
            // Most sessions map only files that could never reach their limit, and need no watching.
            if (isWatching || Machine.WorkingSet + Regions.Sum(other => other.Bytes) < Regions.Min(other => other.Limit) / 2) return;
            isWatching = true;
        }

        new Thread(Watch) { IsBackground = true, Name = "LmAdapt memory limit" }.Start();
    }

    public static void Remove(Region region)
    {
        lock (Regions) Regions.Remove(region);
    }

    public static unsafe void EvictAll()
    {
        lock (Regions)
        {
            foreach (Region region in Regions) Machine.ReleasePages((byte*)region.Start, region.Bytes);
        }
    }

    private static void Watch()
    {
        for (long floor = 0; CurrentLimit() is long limit; Thread.Sleep(PauseMilliseconds))
        {
            long resident = Machine.WorkingSet;
            floor = Math.Min(floor, resident);

            // The margin is for what comes in during a pause. A session that is over it by itself must not evict at every turn.
            long margin = Math.Max(limit / 8, LeastGain);
            if (resident <= Math.Max(limit - margin, floor + Math.Max(limit / 16, LeastGain))) continue;
            EvictAll();
            floor = Machine.WorkingSet;
        }
    }

    private static long? CurrentLimit()
    {
        lock (Regions) return (isWatching = Regions.Count > 0) ? Regions.Min(region => region.Limit) : null;
    }

    internal readonly record struct Region(nint Start, long Bytes, long Limit);
}
