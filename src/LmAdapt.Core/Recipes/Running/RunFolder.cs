namespace LmAdapt.Recipes;

/// <summary>
/// Where a run keeps its work. A step is made in a folder of its own under <c>.work</c>, and that folder is renamed into <c>steps</c>
/// when it is complete, so any process may be killed at any moment.
/// </summary>
internal sealed class RunFolder(string path)
{
    public const string ResultsName = "results.bin";

    private const string LockName = ".lmadapt-run";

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

    /// <summary>Waits until no other run has the folder, and clears what a killed run left. The lock ends with the process.</summary>
    public IDisposable Lock(Job job)
    {
        Directory.CreateDirectory(Path);
        while (true)
        {
            try
            {
                var held = new FileStream(this[LockName], FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
                Remove(this[".work"]);
                return held;
            }
            catch (IOException error) when (error.GetType() == typeof(IOException) && IsSharingViolation(error))
            {
                job.Warn($"Another run is using {Path}. Waiting for it to end.");
                job.Cancellation.WaitHandle.WaitOne(200);
                job.Cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    public string StepFolder(string key) => this["steps", key];

    public string NewWorkFolder() => Directory.CreateDirectory(this[".work", Guid.NewGuid().ToString("N")]).FullName;

    /// <summary>Makes a finished step visible. If another process was first, its result stands.</summary>
    public Receipt Commit(string work, Receipt receipt, Job job)
    {
        string target = StepFolder(receipt.Key);
        receipt.Save(work, job);
        Directory.CreateDirectory(this["steps"]);
        if (Receipt.Find(target, job) is { } earlier) return earlier;
        if (Directory.Exists(target)) Remove(target);
        try
        {
            Directory.Move(work, target);
        }
        catch (IOException) when (Directory.Exists(target))
        {
            // Checked below.
        }

        return Receipt.Find(target, job) ?? throw new LmAdaptException("WriteFailed", "A step's result could not be stored. Run the recipe again.", target);
    }

    // ERROR_SHARING_VIOLATION on Windows and Mono; EWOULDBLOCK on Linux and macOS.
    private static bool IsSharingViolation(IOException error) => (error.HResult & 0xFFFF) is 32 or 11 or 35;
}
