using System.Diagnostics;

namespace LmAdapt.Recipes;

/// <summary>Runs Slurm's commands, and watches its queue.</summary>
internal static class SlurmQueue
{
    public const string Completed = "COMPLETED";

    private const int PatientFailures = 10;

    // The pause between looks is this share of the time so far, so a long run is a light load on the controller.
    private const double PauseShare = 0.15;
    private const int ShortestPause = 200;
    private const int LongestPause = 60_000;

    private static readonly string[] Ended =
        [Completed, "FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL", "DEADLINE", "PREEMPTED"];

    // A user's defaults in these variables would hide our jobs from us, or keep sbatch from returning.
    private static readonly string[] Filters = ["SQUEUE_", "SCANCEL_", "SBATCH_WAIT"];

    /// <summary>Gives the lines that a command prints.</summary>
    public static List<string> Call(string program, IEnumerable<string> arguments, Job job)
    {
        string path = ChildProcess.Find(program)
            ?? throw new LmAdaptException("SlurmNotFound", $"{program} is not on PATH. Run this on a login node of a Slurm cluster, or use -Engine Local.");
        string[] unset = [.. Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(IsFilter).SelectMany(name => new[] { "-u", name })];
        if (unset.Length > 0 && ChildProcess.Find("env") is { } env)
        {
            arguments = [.. unset, path, .. arguments];
            path = env;
        }

        List<string> output = [];
        List<string> errors = [];
        if (ChildProcess.Run(path, arguments, null, output.Add, errors.Add, job) == 0) return output;
        throw new LmAdaptException("SlurmRefused", $"{program} failed. Check the Slurm settings. {string.Join(" ", errors)}");
    }

    /// <summary>Waits for the tasks of that name, and gives their last states. The queue forgets finished jobs, so those are remembered here.</summary>
    public static IReadOnlyList<string> Wait(string name, int total, Job job)
    {
        var states = new Dictionary<string, string>();
        var clock = Stopwatch.StartNew();
        string lastReasons = "";
        for (int failures = 0; ; Pause(clock.ElapsedMilliseconds, job))
        {
            List<QueuedTask> listed;
            try
            {
                listed = List(name, job);
                failures = 0;
            }
            catch (LmAdaptException) when (failures + 1 < PatientFailures)
            {
                failures++;
                job.Detail($"The Slurm controller did not answer; trying again.");
                continue;
            }

            foreach (QueuedTask task in listed.Where(task => task.HasEnded)) states[task.Id] = task.State;
            int active = listed.Count(task => !task.HasEnded);
            if (active == 0) return [.. states.Values];
            string reasons = PendingReasons(listed);
            if (reasons != lastReasons && reasons.Length > 0) job.Detail($"Tasks are pending: {reasons}");
            lastReasons = reasons;
            job.Progress($"Waiting for {active} Slurm tasks{(reasons.Length > 0 ? $" (pending: {reasons})" : "")}", 1 - ((double)active / total));
        }
    }

    private static bool IsFilter(string variable) => Filters.Any(prefix => variable.StartsWith(prefix, StringComparison.Ordinal));

    private static List<QueuedTask> List(string name, Job job)
    {
        List<string> lines = Call("squeue", ["--noheader", "--all", "--array", "--states=all", $"--name={name}", "--format=%i %T %r"], job);
        IEnumerable<string[]> rows = lines.Select(line => line.Trim().Split([' '], 3)).Where(fields => fields.Length >= 2);
        return [.. rows.Select(fields => new QueuedTask(fields[0], fields[1], fields.ElementAtOrDefault(2) ?? "None"))];
    }

    private static string PendingReasons(List<QueuedTask> tasks) =>
        string.Join(", ", tasks.Where(task => task.State == "PENDING" && task.Reason != "None").Select(task => task.Reason).Distinct());

    private static void Pause(long elapsed, Job job)
    {
        job.Cancellation.WaitHandle.WaitOne((int)Math.Clamp(elapsed * PauseShare, ShortestPause, LongestPause));
        job.Cancellation.ThrowIfCancellationRequested();
    }

    private sealed record QueuedTask(string Id, string State, string Reason)
    {
        public bool HasEnded => Ended.Contains(State);
    }
}
