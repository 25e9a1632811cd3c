using System.Globalization;

namespace LmAdapt.Text;

/// <summary>Numbers and times as transcript files spell them.</summary>
internal static class Times
{
    /// <summary>Matches <c>1:02:03,500</c> and <c>02:03.5</c>; some tools put a colon before the milliseconds.</summary>
    public const string ClockPattern = @"(?:[0-9]{1,4}:)?[0-9]{1,4}:[0-9]{1,2}(?:[.,][0-9]{1,9}|:[0-9]{3})?";

    /// <summary>No recording is as long as this, in seconds. Larger numbers are not times.</summary>
    private const double Longest = 1e12;

    /// <summary>A finite number with a decimal point or a decimal comma.</summary>
    public static double? Number(string text)
    {
        bool isNumber = double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && Math.Abs(value) < Longest ? value : null;
    }

    /// <summary>The seconds in a plain number, or in a clock's hours, minutes and seconds.</summary>
    public static double? Seconds(string text)
    {
        string[] parts = text.Split(':');
        if (parts.Length > 2 && parts[^1].Length == 3 && parts[^1].All(char.IsDigit))
        {
            parts = [.. parts.Take(parts.Length - 2), $"{parts[^2]}.{parts[^1]}"];
        }

        if (parts.Length > 3) return null;
        double? seconds = 0;
        foreach (string part in parts) seconds = (seconds * 60) + Number(part);
        return Rounded(seconds);
    }

    /// <summary>Takes off the noise that adding or dividing leaves in a time.</summary>
    public static double? Rounded(double? seconds) => seconds is { } value && Math.Abs(value) < Longest ? Math.Round(value, 6) : null;

    /// <summary>Whether words that last so long must be timed in milliseconds, since nobody speaks so slowly.</summary>
    public static bool AreMilliseconds(IEnumerable<double> wordDurations)
    {
        const double LongestWordInSeconds = 20;
        double[] sorted = [.. wordDurations.OrderBy(duration => duration)];
        return sorted.Length > 0 && sorted[sorted.Length / 2] > LongestWordInSeconds;
    }

    /// <summary>A subtitle's <c>01:02:03,500</c>, with <paramref name="point"/> before the milliseconds.</summary>
    public static string Clock(double seconds, char point)
    {
        long milliseconds = (long)Math.Round(Math.Max(0, seconds) * 1000);
        long whole = milliseconds / 1000;
        return FormattableString.Invariant($"{whole / 3600:00}:{whole / 60 % 60:00}:{whole % 60:00}{point}{milliseconds % 1000:000}");
    }

    /// <summary>
    /// A confidence from 0 to 1. Rounding puts posteriors a little above 1; negative values are scores of another kind.
    /// </summary>
    public static double? Confidence(double? value) => value >= 0 ? Math.Min(1, value.Value) : null;
}
