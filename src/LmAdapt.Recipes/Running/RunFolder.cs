using LmAdapt.Storage;

namespace LmAdapt.Recipes;

/// <summary>
/// Where a run keeps its work. A step is made in a folder of its own under <c>.work</c>, and that folder is renamed into <c>steps</c>
/// when it is complete, so any process may be killed at any moment.
/// </summary>
internal sealed class RunFolder(string path)
{
    public const string ResultsName = "results.bin";

    private const string LockName = ".lmadapt-run";

    private static readonly string[] Summaries = ["results.csv", "manifest.json", ResultsName];

    // What a run deletes or overwrites.
    private static readonly string[] Reserved = [".work", "outputs", .. Summaries];

    public string Path { get; } = System.IO.Path.GetFullPath(path).TrimEnd(System.IO.Path.DirectorySeparatorChar);

    public string this[params string[] parts] => System.IO.Path.Combine([Path, .. parts]);

    public static void Remove(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is gone already, or the next run will try again.
        }
    }

    /// <summary>Refuses a folder that no run has used, if it holds something of the user's that a run would destroy.</summary>
    public void RequireOwn()
    {
        if (File.Exists(this[LockName]) || HoldsSteps()) return;
        string[] taken = [.. Reserved.Where(name => File.Exists(this[name]) || Directory.Exists(this[name]))];

        // Another run may have claimed the folder meanwhile.
        if (taken.Length == 0 || File.Exists(this[LockName])) return;
        throw new LmAdaptException(
            "NotARunFolder",
            $"This folder was never a run folder, and a run would replace its {string.Join(", ", taken)}. Give a new folder as -OutputDirectory.",
            Path);
    }

    public void RemoveSummaries()
    {
        foreach (string path in Summaries.Select(name => this[name]))
        {
            try
            {
                File.Delete(path);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw AtomicFile.CannotWrite(path, error);
            }
        }
    }

    /// <summary>Waits until no other run has the folder, and clears what a killed run left. The lock ends with the process.</summary>
    public IDisposable Lock(Job job)
    {
        RequireOwn();
        Directory.CreateDirectory(Path);
        while (true)
        {
            try
            {
                var held = new FileStream(this[LockName], FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
                Remove(this[".work"]);
                return held;
            }
            catch (IOException error) when (FileSystem.IsInUse(error))
            {
                job.Warn($"Another run is using {Path}. Waiting for it to end.");
                job.Cancellation.WaitHandle.WaitOne(200);
                job.Cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    public string StepFolder(string key) => this["steps", key];

    public string NewWorkFolder() => Directory.CreateDirectory(this[".work", Guid.NewGuid().ToString("N").Substring(0, 12)]).FullName;

    /// <summary>Makes a finished step visible. If another process was first, its result stands.</summary>
    public Receipt Commit(string work, Receipt receipt, Job job)
    {
        string target = StepFolder(receipt.Key);
        receipt.Save(work, job);
        Directory.CreateDirectory(this["steps"]);
        if (Receipt.Find(target, readsFiles: true, job) is { } earlier) return earlier;
        if (Directory.Exists(target)) Remove(target);
        Move(work, target, job);
        return Receipt.Find(target, readsFiles: false, job)
            ?? throw new LmAdaptException("WriteFailed", "A step's result could not be stored. Run the recipe again.", target);
    }

    // On Windows a folder cannot be renamed while a virus scanner has one of its files open.
    private static void Move(string work, string target, Job job)
    {
        const int FirstPause = 25, LongestPause = 1600;
        for (int pause = FirstPause; ; pause *= 2)
        {
            try
            {
                Directory.Move(work, target);
                return;
            }
            catch (IOException) when (Directory.Exists(target))
            {
                return;
            }
            catch (Exception error) when (Machine.IsWindows && pause <= LongestPause && error is IOException or UnauthorizedAccessException)
            {
                job.Cancellation.WaitHandle.WaitOne(pause);
            }
        }
    }

    // A copy of a run folder may lack the hidden lock file.
    private bool HoldsSteps()
    {
        if (File.Exists(this[ResultsName]) && StoreFile.Recognizes(this[ResultsName])) return true;
        return Directory.Exists(this["steps"]) && Directory.EnumerateDirectories(this["steps"])
            .Select(step => System.IO.Path.Combine(step, Receipt.FileName))
            .Any(receipt => File.Exists(receipt) && StoreFile.Recognizes(receipt));
    }
}
