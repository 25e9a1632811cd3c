using System.Collections.Concurrent;

namespace LmAdapt.Cmdlets;

/// <summary>Runs the engine off the pipeline thread, relays its messages, turns Ctrl+C into cancellation and its faults into error records.</summary>
public abstract partial class LmCmdlet : PSCmdlet, IDisposable
{
    private const int ProgressMilliseconds = 250;

    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentQueue<Action> messages = new();
    private volatile Stage? stage;
    private Job? job;

    private protected LmCmdlet()
    {
    }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    /// <summary>A cmdlet with a -MemoryLimit parameter gives its value here.</summary>
    private protected virtual long MemoryLimitBytes => 0;

    private Job Job => job ??= new()
    {
        Threads = ThrottleLimit,
        MemoryLimit = MemoryLimitBytes,
        Cancellation = stopping.Token,
        OnWarning = message => messages.Enqueue(() => WriteWarning(message)),
        OnDetail = message => messages.Enqueue(() => WriteVerbose(message)),
        OnProgress = (name, done) => stage = new(name, done),
    };

    public void Dispose()
    {
        stopping.Cancel();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing()
    {
        boundByArgument = [.. MyInvocation.BoundParameters.Values];
        Guard(Begin);
    }

    protected sealed override void ProcessRecord() => Guard(ProcessItem);

    protected sealed override void EndProcessing()
    {
        Guard(ThrowHeldError);
        Guard(End);
    }

    protected sealed override void StopProcessing() => stopping.Cancel();

    private protected virtual void Begin()
    {
    }

    private protected virtual void Process()
    {
    }

    private protected virtual void End()
    {
    }

    private protected bool IsBound(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    private protected void Run(Action<Job> work) => Run(job =>
    {
        work(job);
        return true;
    });

    /// <summary>Does the work on another thread, which must not touch the cmdlet's session: resolve paths and open inputs first.</summary>
    private protected T Run<T>(Func<Job, T> work)
    {
        Job current = Job;
        Task<T> task = Task.Factory.StartNew(() => work(current), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        WaitHandle finished = ((IAsyncResult)task).AsyncWaitHandle;
        bool showsProgress = false;
        try
        {
            while (!finished.WaitOne(ProgressMilliseconds))
            {
                Relay();
                if (stage is not { } now) continue;
                showsProgress = true;
                WriteProgress(new(0, MyInvocation.MyCommand.Name, now.Name) { PercentComplete = now.Done >= 0 ? (int)Math.Min(100, now.Done * 100) : -1 });
            }
        }
        catch
        {
            // The pipeline is stopping. Waiting lets the work remove its partial files and end its processes.
            stopping.Cancel();
            finished.WaitOne();
            throw;
        }

        Relay();
        if (showsProgress) WriteProgress(new(0, MyInvocation.MyCommand.Name, "Done") { RecordType = ProgressRecordType.Completed });
        return task.GetAwaiter().GetResult();
    }

    private void Relay()
    {
        while (messages.TryDequeue(out Action? write)) write();
    }

    private void Guard(Action step)
    {
        try
        {
            step();
        }
        catch (LmAdaptException error)
        {
            ThrowTerminatingError(ErrorRecords.Of(error));
        }
        catch (OutOfMemoryException error)
        {
            ThrowTerminatingError(ErrorRecords.OutOfMemory(error));
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
    }

    private sealed record Stage(string Name, double Done);
}
