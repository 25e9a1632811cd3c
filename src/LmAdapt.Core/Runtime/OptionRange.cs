namespace LmAdapt.Runtime;

/// <summary>Checks the options that a program gives the library. Cmdlets have checked their parameters before.</summary>
internal static class OptionRange
{
    public static void Require(double? value, double least, double most, string option)
    {
        if (value is null || (value >= least && value <= most)) return;
        string lowest = least == double.Epsilon ? "above 0" : FormattableString.Invariant($"at least {least}");
        throw new ArgumentOutOfRangeException(option, value, FormattableString.Invariant($"{option} must be {lowest} and at most {most}."));
    }
}
