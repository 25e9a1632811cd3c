using System.Globalization;

namespace LmAdapt.Recipes;

/// <summary><paramref name="Worker"/> is the command that carries out one task. It finds the task and the module in its environment.</summary>
internal sealed record SlurmOptions(string Module, IReadOnlyList<string> Worker)
{
    public string? Partition { get; init; }

    public string? Account { get; init; }

    public long MemoryBytes { get; init; }

    public TimeSpan Time { get; init; }

    public int Cpus { get; init; } = 1;

    /// <summary>The longest array. A stage with more steps gives each task a run of them.</summary>
    public int MaxTasks { get; init; } = 100;
}

/// <summary>
/// Submits each stage as a job array that depends on the one before, and waits. Only the run folder says what was done:
/// exit codes and job states are used for messages alone.
/// </summary>
internal sealed class SlurmEngine(Plan plan, RunFolder folder, SlurmOptions options) : IRecipeEngine
{
    // The script is the same for every run. Paths reach it as arguments, which no shell reads.
    private const string Script = """
        #!/bin/sh
        export LMADAPT_JOB="$1" LMADAPT_TASK="$2-$SLURM_ARRAY_TASK_ID" LMADAPT_MODULE="$3"
        shift 3
        exec "$@" >"$LMADAPT_JOB/$LMADAPT_TASK.log" 2>&1

        """;

    private readonly string name = "lmadapt-" + Guid.NewGuid().ToString("N").Substring(0, 12);

    public string Name => "Slurm";

    public void Run(IReadOnlyList<Step> steps, StepRunner runner, Job job)
    {
        CancelEarlier(job);
        string jobFolder = Directory.CreateDirectory(folder["slurm", name]).FullName;
        List<Step[]>[] stages = [.. steps.GroupBy(step => step.Stage).OrderBy(stage => stage.Key).Select(stage => Share([.. stage]))];
        SlurmTask.Save(jobFolder, plan, runner, stages, job);
        AtomicFile.WriteText(Path.Combine(jobFolder, "task.sh"), job, writer => writer.Write(Script.Replace("\r", "")));
        File.WriteAllText(Path.Combine(jobFolder, "active"), "");
        IReadOnlyList<string> states;
        try
        {
            string? previous = null;
            for (int stage = 0; stage < stages.Length; stage++) previous = Submit(jobFolder, stage, stages[stage].Count, previous, job);
            states = SlurmQueue.Wait(name, stages.Sum(stage => stage.Count), job);
        }
        finally
        {
            Cancel(jobFolder);
        }

        if (Unfinished(runner, states, job) is [Step first, ..] pending) throw Failure(jobFolder, first, pending.Count, states);
    }

    private static void Cancel(string jobFolder)
    {
        try
        {
            SlurmQueue.Call("scancel", ["--name=" + Path.GetFileName(jobFolder)], new());
            File.Delete(Path.Combine(jobFolder, "active"));
        }
        catch (LmAdaptException)
        {
            // The mark stays, so the next run tries again.
        }
    }

    // A shared file system may show a node's last files to this one only after a while.
    private static List<Step> Unfinished(StepRunner runner, IReadOnlyList<string> states, Job job)
    {
        List<Step> pending = runner.Pending();
        for (int pause = 250; pending.Count > 0 && pause <= 32_000 && states.All(state => state == SlurmQueue.Completed); pause *= 2)
        {
            job.Cancellation.WaitHandle.WaitOne(pause);
            pending = runner.Pending();
        }

        return pending;
    }

    private static LmAdaptException Failure(string jobFolder, Step first, int count, IReadOnlyList<string> states)
    {
        string? said = Directory.GetFiles(jobFolder, "*" + SlurmTask.ErrorSuffix).OrderBy(file => file, StringComparer.Ordinal)
            .Select(File.ReadAllText).FirstOrDefault();
        string ends = string.Join(", ", states.GroupBy(state => state).Select(state => $"{state.Count()} {state.Key}"));
        return new(
            "SlurmJobFailed",
            $"{count} steps did not finish, {first.Label} among them (tasks: {ends}). {said ?? "The logs are in this folder."} Run the same command again to resume.",
            jobFolder);
    }

    // The jobs of a run that was killed would do the same work beside ours.
    private void CancelEarlier(Job job)
    {
        string[] earlier = Directory.Exists(folder["slurm"]) ? Directory.GetDirectories(folder["slurm"], "lmadapt-*") : [];
        foreach (string jobFolder in earlier.Where(path => File.Exists(Path.Combine(path, "active"))))
        {
            job.Detail($"Cancelling what is left of {Path.GetFileName(jobFolder)}");
            Cancel(jobFolder);
        }
    }

    private List<Step[]> Share(Step[] steps)
    {
        long tasks = Math.Min(steps.Length, options.MaxTasks);
        return [.. steps.Select((step, at) => (step, at)).GroupBy(item => item.at * tasks / steps.Length, item => item.step).Select(task => task.ToArray())];
    }

    private string Submit(string jobFolder, int stage, int tasks, string? previous, Job job)
    {
        List<string> arguments =
        [
            "--parsable", $"--job-name={name}", $"--array=0-{tasks - 1}", $"--cpus-per-task={options.Cpus}", "--output=/dev/null", $"--chdir={jobFolder}",
        ];
        if (previous is not null) arguments.AddRange([$"--dependency=afterok:{previous}", "--kill-on-invalid-dep=yes"]);
        if (options.Partition is not null) arguments.Add($"--partition={options.Partition}");
        if (options.Account is not null) arguments.Add($"--account={options.Account}");
        if (options.MemoryBytes > 0) arguments.Add($"--mem={(options.MemoryBytes + (1 << 20) - 1) >> 20}M");
        if (options.Time > TimeSpan.Zero) arguments.Add($"--time={(long)Math.Ceiling(options.Time.TotalMinutes)}");
        arguments.AddRange([Path.Combine(jobFolder, "task.sh"), jobFolder, stage.ToString(CultureInfo.InvariantCulture), options.Module, .. options.Worker]);
        string id = string.Concat(SlurmQueue.Call("sbatch", arguments, job).Take(1)).Trim().Split(';')[0];
        job.Detail($"Submitted job {id} of {name}: {tasks} tasks");
        return id;
    }
}
