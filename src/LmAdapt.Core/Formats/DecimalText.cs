using System.Globalization;
using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>Parses and prints the numbers of model files, without allocating and whatever the culture.</summary>
internal static unsafe class DecimalText
{
    /// <summary>The room that <see cref="Write"/> needs.</summary>
    public const int LongestWritten = 24;

    private static readonly double[] Tenths = [1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13, 1e-14, 1e-15, 1e-16, 1e-17, 1e-18];

    /// <summary>Reads the field at <paramref name="at"/>, which a space or control byte ends, and moves past it. NaN if it is no number.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Read(ref byte* at)
    {
        byte* start = at, next = start + (*start == '-' ? 1 : 0), first = next;
        long digits = 0;
        int decimals = 0;
        for (; (uint)(*next - '0') <= 9; next++) digits = (digits * 10) + (*next - '0');
        bool hasWhole = next > first;
        if (*next == '.')
        {
            byte* point = ++next;
            for (; (uint)(*next - '0') <= 9; next++) digits = (digits * 10) + (*next - '0');
            decimals = (int)(next - point);
        }

        if (*next > ' ' || !hasWhole || next - first > 18)
        {
            while (*next > ' ') next++;
            at = next;
            return ReadUnusual(start, (int)(next - start));
        }

        at = next;
        return (first == start ? digits : -digits) * Tenths[decimals];
    }

    /// <summary>Writes seven decimals without trailing zeros, and returns the end. From 1 up, that is the very same single-precision number again.</summary>
    [MethodImpl(Hot.Inline)]
    public static byte* Write(byte* at, float value)
    {
        ulong scaled = (ulong)(long)((Math.Abs((double)value) * 1e7) + 0.5), whole = scaled / 10_000_000, fraction = scaled - (whole * 10_000_000);
        *at = (byte)'-';
        at += value < 0 && scaled != 0 ? 1 : 0;
        for (ulong unit = 1000; whole >= 10 && unit >= 10; unit /= 10)
        {
            if (whole >= unit) *at++ = (byte)('0' + (whole / unit % 10));
        }

        *at++ = (byte)('0' + (whole % 10));
        if (fraction == 0) return at;

        // All eight digits at once, by halving the lanes twice. The first is always 0, and makes room for the point.
        ulong lanes = (fraction / 10_000) | ((fraction % 10_000) << 32), upper = ((lanes * 10486) >> 20) & 0x7F0000007F;
        lanes = upper | ((lanes - (upper * 100)) << 16);
        upper = ((lanes * 103) >> 10) & 0x000F000F000F000F;
        lanes = upper | ((lanes - (upper * 10)) << 8);
        *(ulong*)at = lanes + 0x3030303030303000 + '.';
        for (at += 8; at[-1] == '0';) at--;
        return at;
    }

    private static double ReadUnusual(byte* start, int length)
    {
        string text = Utf8Text.Encoding.GetString(start, Math.Min(length, 400)).ToLowerInvariant();
        if (text is "-inf" or "-infinity" or "-1.#inf") return double.NegativeInfinity;
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : double.NaN;
    }
}
