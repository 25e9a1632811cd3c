namespace LmAdapt.Recipes;

/// <summary>One task of a job array. It plans the recipe again from the submitter's request, and runs its share of the steps.</summary>
internal static class SlurmTask
{
    public const string ErrorSuffix = ".error";

    private const string RequestName = "request.bin";

    public static void Save(string jobFolder, Plan plan, StepRunner runner, List<Step[]>[] stages, Job job)
    {
        runner.HashKnownInputs();
        var tasks = new Map();
        for (int stage = 0; stage < stages.Length; stage++)
        {
            tasks.AddRange(Map.Of(Enumerable.Range(0, stages[stage].Count), at => $"{stage}-{at}", at =>
                stages[stage][at].Select(object? (step) => (long)step.Index).ToList()));
        }

        RecipeRequest request = plan.Request;
        var saved = new Map
        {
            ["recipe"] = plan.Recipe.Path,
            ["overrides"] = request.Overrides,
            ["caller"] = request.CallerFolder,
            ["allowed"] = (long)request.Allowed,
            ["maxSteps"] = (long)request.MaxSteps,
            ["plan"] = Identity(plan, job),
            ["inputs"] = runner.Inputs.All.Select(object? (file) => file.ToValue()).ToList(),
            ["tasks"] = tasks,
        };
        StoredValue.Save(Path.Combine(jobFolder, RequestName), saved, job);
    }

    public static void Run(string jobFolder, string task, IReadOnlyList<StepCommand> commands, ICommandHost host, Job job)
    {
        if (StoredValue.Load(Path.Combine(jobFolder, RequestName), job) is not Map saved || (saved["tasks"] as Map)?[task] is not List<object?> share)
        {
            throw new LmAdaptException("SlurmJobFailed", $"The job has no task '{task}'. Submit it with -Engine Slurm.", jobFolder);
        }

        try
        {
            var request = new RecipeRequest(Values.Text(saved["recipe"]), (Map)saved["overrides"]!, Values.Text(saved["caller"]))
            {
                Allowed = (Permission)Values.Number(saved["allowed"]),
                MaxSteps = (int)Values.Number(saved["maxSteps"]),
            };
            Plan plan = Planner.Make(request, commands, job);
            if (plan.Problems is [RecipeProblem problem, ..]) throw problem.ToException();
            if (Identity(plan, job) != Values.Text(saved["plan"]))
            {
                throw new LmAdaptException("InputChanged", "The recipe or its list of files changed after submission.", request.Path);
            }

            var runner = new StepRunner(plan, new(Path.Combine(jobFolder, "..", "..")), host, job) { TrustsStoredFiles = true };
            runner.Inputs.Trust(Values.Items(saved["inputs"]).Select(FileHash.FromValue));
            new LocalEngine().Run(WithInputs(plan, share.Select(index => plan.Steps[(int)Values.Number(index)])), runner, job);
        }
        catch (LmAdaptException error)
        {
            AtomicFile.WriteText(Path.Combine(jobFolder, task + ErrorSuffix), job, writer => writer.Write(error.Message));
            throw;
        }
    }

    // Earlier stages have stored these inputs, so running them only finds their receipts.
    private static List<Step> WithInputs(Plan plan, IEnumerable<Step> steps)
    {
        var needed = new HashSet<Step>(steps);
        foreach (Step step in Enumerable.Reverse(plan.Steps).Where(needed.Contains)) needed.UnionWith(step.Inputs);
        return plan.Steps.FindAll(needed.Contains);
    }

    private static string Identity(Plan plan, Job job) => FileHash.OfText(string.Join(
        "\n", plan.Recipe.Files.Select(file => FileHash.Of(file, file, job).Sha256).Concat(plan.Steps.Select(step => step.Label)).Append(StepRunner.Version)));
}
