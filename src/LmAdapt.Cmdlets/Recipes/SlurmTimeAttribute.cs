using System.Globalization;
using System.Text.RegularExpressions;

namespace LmAdapt.Cmdlets;

/// <summary>Reads a time limit as Slurm does. PowerShell alone would take 24:00:00 for 24 days, and 90 for 90 ticks.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SlurmTimeAttribute : ArgumentTransformationAttribute
{
    private static readonly Regex Form = new(@"^(?:(?<days>[0-9]{1,5})-)?(?<part>[0-9]{1,6})(?::(?<part>[0-9]{1,6})){0,2}$");

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        object value = (inputData as PSObject)?.BaseObject ?? inputData;
        if (value is not (string or int)) return inputData;
        Match match = Form.Match(Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim());
        if (!match.Success) return inputData;
        int[] parts = [.. match.Groups["part"].Captures.Cast<Capture>().Select(part => Number(part.Value))];

        // After days, the parts start with hours. Without days, only three parts do.
        Group days = match.Groups["days"];
        if (!days.Success && parts.Length < 3) parts = [0, .. parts];
        return new TimeSpan(days.Success ? Number(days.Value) : 0, parts[0], parts.ElementAtOrDefault(1), parts.ElementAtOrDefault(2));
    }

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);
}
