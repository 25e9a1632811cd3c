namespace LmAdapt.Cmdlets;

/// <summary>Terms, the paths of lists of them, or records that have one, such as those of Get-KeyTerm.</summary>
public sealed class TermInput(object? value) : Input(value)
{
    public TermInput()
        : this(null)
    {
    }
}
