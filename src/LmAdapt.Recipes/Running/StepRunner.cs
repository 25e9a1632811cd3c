using System.Collections.Concurrent;
using System.Diagnostics;
using LmAdapt.Storage;

namespace LmAdapt.Recipes;

/// <summary>
/// Gives steps their outputs. A step's key is the hash of its cmdlet and the content of its arguments,
/// so it is redone only when something that it reads has changed.
/// </summary>
internal sealed class StepRunner(Plan plan, RunFolder folder, ICommandHost host, Job job)
{
    private readonly OutputCache outputs = new(new() { Threads = job.Threads, Cancellation = job.Cancellation });
    private readonly ConcurrentDictionary<string, Once<Receipt>> running = new();

    public static string Version => typeof(StepRunner).Assembly.GetName().Version!.ToString(3);

    public InputHashes Inputs { get; } = new();

    /// <summary>Whether stored files pass by their length and time, as in a cluster job whose submitter has read them.</summary>
    public bool TrustsStoredFiles { get; init; }

    /// <summary>Settles a step whose inputs are settled, if it is left out or stored already.</summary>
    public bool TryRecall(Step step) => step.Output is not null || (step.Inputs.All(input => input.Output is not null) && Settle(step, null));

    /// <summary>Recalls all that can be recalled, and gives the rest.</summary>
    public List<Step> Pending() => plan.Steps.FindAll(step =>
    {
        job.Progress("Looking for finished steps", (double)step.Index / plan.Steps.Count);
        return !TryRecall(step);
    });

    public void Run(Step step, int threads) => Settle(step, call => running.GetOrAdd(call.Key, _ => new(_ => Execute(step, call, threads))).Get(job));

    /// <summary>Hashes every input that the recipe names outright, which spares each cluster job from doing so.</summary>
    public void HashKnownInputs()
    {
        IEnumerable<object?> named = plan.Steps.SelectMany(
            step => step.Arguments.Where(argument => step.Command.Find(argument.Key)!.Role == ParameterRole.Input))
            .SelectMany(argument => Values.Flatten(argument.Value)).Where(item => item is not Deferred).Distinct();
        foreach (string path in named.SelectMany(plan.Find)) Inputs.Identity(path, job);
    }

    /// <summary>Copies the files that a step wrote to where the recipe said. The stored ones stay, so a deleted output comes back.</summary>
    public void Publish(Step step)
    {
        if (step.Receipt is not { } receipt || step.Command.Parameters.All(parameter => parameter.Role != ParameterRole.Output)) return;
        foreach ((string stored, string target) in Prepare(step)!.Written)
        {
            foreach (FileHash file in receipt.Files.Where(file => file.Name == stored || file.Name.StartsWith(stored + "/", StringComparison.Ordinal)))
            {
                string copy = Path.Combine(folder["outputs"], target) + file.Name.Substring(stored.Length);
                if (file.HasContent(copy, job)) continue;
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                using FileStream source = InputPath.OpenRead(Path.Combine(folder.StepFolder(receipt.Key), file.Name));
                AtomicFile.WriteUncompressed(copy, job, source.CopyTo);
            }
        }
    }

    private static bool IsRecord(object? value) => Values.IsScalar(value) || (value is Map map && !map.Any(entry => entry.Value is IStorable));

    private bool Settle(Step step, Func<StepCall, Receipt>? execute)
    {
        try
        {
            if (Prepare(step) is not { } call)
            {
                step.Output = Values.Absent;
                return true;
            }

            string stored = folder.StepFolder(call.Key);
            Receipt? receipt = Receipt.Find(stored, readsFiles: !TrustsStoredFiles, job) ?? execute?.Invoke(call);
            if (receipt is null) return false;
            FileHash? output = receipt.Files.FirstOrDefault(file => file.Name == Receipt.OutputName);
            step.Receipt = receipt;
            step.Output = new Produced(receipt.Identity, () => output is null ? Path.Combine(stored, call.Written[0].Stored) : outputs.Open(stored, output))
            {
                Seconds = receipt.Seconds,
            };
            return true;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            string id = (error as LmAdaptException)?.Id ?? (error as RecipeFault)?.Id ?? "StepFailed";
            throw new LmAdaptException(id, $"Step {step.Label} ({step.Command.Name}) failed. {error.Message}", step.Place.File, step.Place.Line, error);
        }
    }

    private StepCall? Prepare(Step step) =>
        Deferred.Force(step.Gate) is true && Deferred.Force(step.Arguments) is Map arguments && !arguments.Any(argument => Values.IsAbsent(argument.Value))
            ? new(step.Command, arguments, plan, path => Inputs.Identity(path, job)) : null;

    private Receipt Execute(Step step, StepCall call, int threads)
    {
        job.Detail($"Running {step.Label}");
        string work = folder.NewWorkFolder();
        try
        {
            var warnings = new List<string>();
            var own = new Job { Threads = threads, Cancellation = job.Cancellation, OnWarning = warnings.Add };
            Map arguments = call.Open(work);
            var clock = Stopwatch.StartNew();
            List<object?> emitted = [.. host.Invoke(step.Command, arguments, own).Select(item => Members.FromObject(item))];
            double seconds = clock.Elapsed.TotalSeconds;

            // A writer's output is its file.
            bool writes = call.Written.Count > 0 && emitted.All(item => item is string);
            if (!writes) StoredValue.Save(Path.Combine(work, Receipt.OutputName), emitted.Count == 1 ? emitted[0] : emitted, own);
            foreach (string path in call.Read) Inputs.RequireUnchanged(path, job);
            FileHash[] files = [.. Directory.GetFiles(work, "*", SearchOption.AllDirectories).OrderBy(file => file, StringComparer.Ordinal)
                .Select(file => FileHash.Of(file, file.Substring(work.Length + 1).Replace(Path.DirectorySeparatorChar, '/'), job))];
            return folder.Commit(work, new(call.Key, files, seconds, warnings, !writes && emitted.All(IsRecord)), job);
        }
        finally
        {
            RunFolder.Remove(work);
        }
    }
}
