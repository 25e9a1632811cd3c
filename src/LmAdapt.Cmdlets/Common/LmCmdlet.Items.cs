namespace LmAdapt.Cmdlets;

// A bad item in a pipeline gets an error of its own, and the other items go on. If nothing at all succeeds, the fault may as
// well lie in an argument, so the cmdlet ends with a terminating error. That is why an error waits for the next item's outcome.
public abstract partial class LmCmdlet
{
    private LmAdaptException? heldError;
    private bool hasSucceeded;

    /// <summary>Whether the result would be wrong without one of the items, so that a bad one must end the command.</summary>
    private protected virtual bool NeedsEveryItem => false;

    private bool StopsAtErrors
    {
        get
        {
            bool isGiven = MyInvocation.BoundParameters.TryGetValue("ErrorAction", out object? action);
            action = isGiven ? action : GetVariableValue("ErrorActionPreference");
            return string.Equals(action?.ToString(), nameof(ActionPreference.Stop), StringComparison.OrdinalIgnoreCase);
        }
    }

    private void ProcessItem()
    {
        try
        {
            Process();
        }
        catch (LmAdaptException error) when (MyInvocation.ExpectingInput && !NeedsEveryItem && !StopsAtErrors)
        {
            // The same words for two items cannot be about either of them.
            if (error.Message == heldError?.Message) throw;
            WriteHeldError();
            heldError = error;
            if (hasSucceeded) WriteHeldError();
            return;
        }

        hasSucceeded = true;
        WriteHeldError();
    }

    private void WriteHeldError()
    {
        if (heldError is not null) WriteError(ErrorRecords.Of(heldError));
        heldError = null;
    }

    private void ThrowHeldError()
    {
        if (heldError is not null) throw heldError;
    }
}
