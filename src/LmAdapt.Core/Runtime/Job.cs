using System.Runtime.ExceptionServices;

namespace LmAdapt.Runtime;

/// <summary>The surroundings of one piece of work: its threads, its memory, its cancellation and where its messages go.</summary>
public sealed class Job
{
    private readonly HashSet<string> warned = [];
    private Workspace? workspace;

    /// <summary>The most threads to use. Results never depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The bytes of memory above which large arrays move to temporary files; 0 chooses three quarters of the machine's.</summary>
    public long MemoryLimit { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Receives each distinct warning once, on any thread.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Receives details of the work, on any thread.</summary>
    public Action<string>? OnDetail { get; init; }

    /// <summary>Receives the current stage and the share of it that is done (NaN if unknown), on any thread.</summary>
    public Action<string, double>? OnProgress { get; init; }

    internal Workspace Workspace => LazyInitializer.EnsureInitialized(ref workspace, () => new Workspace(MemoryLimit))!;

    /// <summary>The same job without warnings, for inner models that the user did not ask for.</summary>
    internal Job Quiet() =>
        new() { Threads = Threads, Cancellation = Cancellation, OnProgress = OnProgress, workspace = Workspace };

    internal void Warn(string message)
    {
        lock (warned)
        {
            if (warned.Add(message)) OnWarning?.Invoke(message);
        }
    }

    internal void Detail(FormattableString message) => OnDetail?.Invoke(FormattableString.Invariant(message));

    /// <summary>Reports a stage, and stops here if the job was cancelled.</summary>
    internal void Progress(string stage, double done = double.NaN)
    {
        Cancellation.ThrowIfCancellationRequested();
        OnProgress?.Invoke(stage, done);
    }

    /// <summary>A zeroed array, in memory or in a temporary file as the memory limit allows.</summary>
    internal NativeArray<T> Allocate<T>(long length)
        where T : unmanaged => new(Workspace.Allocate(NativeArray<T>.BytesFor(length)), length);

    /// <summary>A zeroed array that stays in memory, for a buffer whose size the caller has fitted to the limit.</summary>
    internal NativeArray<T> AllocateScratch<T>(long length)
        where T : unmanaged => new(Workspace.AllocateInMemory(NativeArray<T>.BytesFor(length)), length);

    /// <summary>Runs <paramref name="body"/> on [begin, end) slices of 0..count in parallel. The slices depend on <paramref name="grain"/> alone.</summary>
    internal void For(long count, long grain, Action<long, long> body)
    {
        long slices = (count + grain - 1) / grain, next = -1;
        OnThreads((int)Math.Min(Threads, slices), (_, stopped) =>
        {
            for (long slice; !stopped() && (slice = Interlocked.Increment(ref next)) < slices;)
            {
                body(slice * grain, Math.Min(count, (slice + 1) * grain));
            }
        });
    }

    /// <summary>Runs <paramref name="body"/> for each index below <paramref name="count"/>, in parallel.</summary>
    internal void For(int count, Action<int> body) => For(count, 1, (index, _) => body((int)index));

    /// <summary>
    /// Runs a worker on each of <paramref name="threads"/> threads and rethrows the first failure. A worker gets its number
    /// and a test to call between steps, which throws on cancellation and is true once another worker has failed.
    /// </summary>
    internal void OnThreads(int threads, Action<int, Func<bool>> worker)
    {
        ExceptionDispatchInfo? failure = null;
        Thread[] others = [.. Enumerable.Range(1, Math.Max(0, threads - 1)).Select(n => new Thread(() => Work(n)) { IsBackground = true })];
        foreach (Thread thread in others) thread.Start();
        Work(0);
        foreach (Thread thread in others) thread.Join();
        failure?.Throw();

        bool Stopped()
        {
            Cancellation.ThrowIfCancellationRequested();
            return Volatile.Read(ref failure) is not null;
        }

        void Work(int number)
        {
            try
            {
                worker(number, Stopped);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }
    }
}
