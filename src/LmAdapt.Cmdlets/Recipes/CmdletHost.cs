using System.Collections.Concurrent;
using System.Management.Automation.Runspaces;
using LmAdapt.Recipes;
using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

/// <summary>Runs cmdlets by their types, with values as bound parameters, in runspaces that have no language. No name is ever looked up.</summary>
internal sealed class CmdletHost(SharedEncodings encodings) : ICommandHost, IDisposable
{
    private readonly ConcurrentBag<Runspace> idle = [];

    public IReadOnlyList<object> Invoke(StepCommand command, Map arguments, Job job)
    {
        Runspace runspace = idle.TryTake(out Runspace? used) ? used : Open();
        try
        {
            using var shell = PowerShell.Create();
            shell.Runspace = runspace;
            List<object?>? piped = Bind(shell, command, arguments, job);
            job.Cancellation.ThrowIfCancellationRequested();
            using CancellationTokenRegistration stop = job.Cancellation.Register(() => shell.BeginStop(null, null));
            List<object> output = [.. (piped is null ? shell.Invoke() : shell.Invoke(piped)).Where(item => item is not null).Select(item => item.BaseObject)];
            job.Cancellation.ThrowIfCancellationRequested();
            foreach (WarningRecord warning in shell.Streams.Warning) job.Warn(warning.Message);
            return shell.Streams.Error.Count == 0 ? output : throw Fault(shell.Streams.Error[0]);
        }
        catch (RuntimeException error)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            throw Fault(error.ErrorRecord, error);
        }
        finally
        {
            idle.Add(runspace);
        }
    }

    public void Dispose()
    {
        while (idle.TryTake(out Runspace? runspace)) runspace.Dispose();
    }

    private Runspace Open()
    {
        var state = InitialSessionState.CreateDefault2();
        state.LanguageMode = PSLanguageMode.NoLanguage;
        state.Variables.Add(new SessionStateVariableEntry(RecognizerCmdlet.EncodingsVariable, encodings, description: ""));
        Runspace runspace = RunspaceFactory.CreateRunspace(state);
        runspace.ThreadOptions = PSThreadOptions.UseCurrentThread;
        runspace.Open();
        return runspace;
    }

    // Gives the values to pipe: those of a parameter that takes them one at a time.
    private static List<object?>? Bind(PowerShell shell, StepCommand command, Map arguments, Job job)
    {
        Type type = CmdletCatalog.Types[command.Name];
        shell.AddCommand(new CmdletInfo(command.Name, type));
        if (!arguments.Has(nameof(LmCmdlet.ThrottleLimit))) shell.AddParameter(nameof(LmCmdlet.ThrottleLimit), job.Threads);
        List<object?>? piped = null;
        foreach ((string name, object? value) in arguments)
        {
            StepParameter parameter = command.Find(name)!;
            List<object?> items = Values.Items(value).ConvertAll(item => parameter.Type == typeof(bool) ? Values.IsTrue(item) : AsArgument(item));
            if (items.Count == 1) shell.AddParameter(name, items[0]);
            else if (parameter.TakesList && !CmdletCatalog.IsCollection(type.GetProperty(name)!.PropertyType)) piped = items;
            else shell.AddParameter(name, items.ToArray());
        }

        return piped;
    }

    // An earlier step's record is stored as a map, and cmdlets read records by their properties.
    private static object? AsArgument(object? item)
    {
        if (item is not Map fields) return item;
        var record = new PSObject();
        foreach ((string name, object? value) in fields) record.Properties.Add(new PSNoteProperty(name, value));
        return record;
    }

    private static LmAdaptException Fault(ErrorRecord record, Exception? thrown = null) =>
        record.Exception as LmAdaptException ?? new("StepFailed", (thrown ?? record.Exception).Message, inner: thrown ?? record.Exception);
}
