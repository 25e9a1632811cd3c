using System.Globalization;

namespace LmAdapt.Compat;

/// <summary>Numbers as the same text on every runtime. .NET Framework's round-trip format gives 17 digits where 16 would do.</summary>
internal static class NumberText
{
    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string RoundTrip(double number)
    {
#if NET
        return number.ToString("R", CultureInfo.InvariantCulture);
#else
        if (!double.IsFinite(number)) return number.ToString(CultureInfo.InvariantCulture);
        foreach (string format in (string[])["G15", "G16"])
        {
            string text = number.ToString(format, CultureInfo.InvariantCulture);
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) && read == number) return text;
        }

        return number.ToString("G17", CultureInfo.InvariantCulture);
#endif
    }
}
