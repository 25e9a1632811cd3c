using System.Runtime.InteropServices;

namespace LmAdapt.Recipes;

/// <summary>One run of a plan on a folder, from the lock to the results.</summary>
internal static class RecipeRun
{
    /// <summary><paramref name="versions"/> names the host's software, for the manifest.</summary>
    public static RecipeResults Execute(Plan plan, RunFolder folder, IRecipeEngine engine, ICommandHost host, Map versions, Job job)
    {
        try
        {
            using IDisposable held = folder.Lock(job);
            var runner = new StepRunner(plan, folder, host, job);
            List<Step> pending = runner.Pending();
            job.Detail($"{plan.Steps.Count - pending.Count} of {plan.Steps.Count} steps are finished already.");
            if (pending.Count > 0)
            {
                // The results of other parameters must not pass for those of a run that fails.
                folder.RemoveSummaries();
                engine.Run(pending, runner, job);
            }

            plan.Steps.ForEach(runner.Publish);
            RecipeResults results = RecipeResults.Collect(plan, runner.Inputs.All);
            Warn(plan, results, job);
            Map manifest = Manifest(plan, runner, engine, versions, job);
            results.Save(folder, job);
            WriteIfChanged(folder["manifest.json"], Json.Of(manifest) + "\n", job);
            WriteIfChanged(folder["results.csv"], Csv.Of(results.Rows()), job);
            return results;
        }
        catch (RecipeFault fault)
        {
            throw fault.ToException();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw AtomicFile.CannotWrite(folder.Path, error);
        }
    }

    private static void Warn(Plan plan, RecipeResults results, Job job)
    {
        if (results.About["caveat"] is string caveat) job.Warn(caveat);
        int older = plan.Steps.Count(step => step.Receipt is { } receipt && receipt.Version != StepRunner.Version);
        if (older > 0)
        {
            job.Warn($"{older} steps were made by another release of LmAdapt, and are reused as they are. " +
                "To make them again with this one, delete the run folder's 'steps' or choose another -OutputDirectory.");
        }

        foreach (IGrouping<YamlNode, Step> steps in plan.Steps.Where(step => step.Receipt is { Warnings.Count: > 0 }).GroupBy(step => step.Place))
        {
            string others = steps.Count() > 1 ? $" ({steps.Count() - 1} more like it warned: see manifest.json.)" : "";
            job.Warn($"{steps.First().Label}: {string.Join(" ", steps.First().Receipt!.Warnings)}{others}");
        }

        foreach (IGrouping<string, ResultTable> tables in results.Tables.Where(table => table.LeftOut.Length > 0).GroupBy(table => table.LeftOut))
        {
            job.Warn($"{string.Join(", ", tables.Select(table => table.Layout.Name))}: {tables.Key}");
        }
    }

    private static Map Manifest(Plan plan, StepRunner runner, IRecipeEngine engine, Map versions, Job job) => new()
    {
        ["format"] = 1L,
        ["recipe"] = plan.Recipe.Name,
        ["engine"] = engine.Name,
        ["versions"] = Map.Join(
            new() { ["LmAdapt"] = StepRunner.Version }, versions,
                new() { ["runtime"] = RuntimeInformation.FrameworkDescription, ["system"] = RuntimeInformation.OSDescription }),
        ["parameters"] = plan.Parameters,
        ["recipeFiles"] = plan.Recipe.Files.ConvertAll(object? (file) => Describe(FileHash.Of(file, file, job))),
        ["inputs"] = runner.Inputs.All.Select(object? (file) => Describe(file)).ToList(),
        ["steps"] = plan.Steps.ConvertAll(object? (step) => Describe(step)),
    };

    private static Map Describe(FileHash file) => new() { ["path"] = file.Name, ["bytes"] = file.Length, ["sha256"] = file.Sha256 };

    private static Map Describe(Step step)
    {
        var entry = new Map { ["id"] = step.Label, ["cmdlet"] = step.Command.Name, ["leftOut"] = step.Receipt is null };
        if (step.Receipt is not { } receipt) return entry;
        var arguments = (Map)Deferred.Force(step.Arguments)!;
        entry["arguments"] = arguments.With(Argument);
        if (step.Command.Find("Seed") is { } seed) entry["seed"] = Values.Open(arguments["Seed"]) ?? seed.Default;
        (entry["folder"], entry["output"], entry["seconds"]) = ("steps/" + receipt.Key, receipt.Identity, Math.Round(receipt.Seconds, 3));
        entry["warnings"] = receipt.Warnings.ToList<object?>();
        return entry;

        static object? Argument(object? value) =>
            value is Produced produced ? new Map { ["output"] = produced.Identity } : value is List<object?> ? Values.Items(value).ConvertAll(Argument) : value;
    }

    private static void WriteIfChanged(string path, string text, Job job)
    {
        if (File.Exists(path) && FileHash.Of(path, path, job).Sha256 == FileHash.OfText(text)) return;
        AtomicFile.WriteText(path, job, writer => writer.Write(text));
    }
}
