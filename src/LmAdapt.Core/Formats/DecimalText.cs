using System.Globalization;
using System.Runtime.CompilerServices;

namespace LmAdapt.Formats;

/// <summary>Parses and prints the numbers of model files, without allocating and whatever the culture.</summary>
internal static unsafe class DecimalText
{
    /// <summary>The room that <see cref="Write"/> needs.</summary>
    public const int LongestWritten = 24;

    private const ulong Zeros = 0x3030303030303030;

    /// <summary>The value of a field that is followed by 8 readable bytes, or NaN if it is no number.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Read(byte* field, int length)
    {
        // Nearly every field is one digit, a point and up to 16 decimals. Those are taken eight at a time, padded with zeros.
        int sign = *field == '-' ? 1 : 0, decimals = length - sign - 2;
        byte* at = field + sign;
        uint whole = (uint)(*at - '0');
        if (whole <= 9 && decimals == -1) return sign == 0 ? whole : -(double)whole;
        if (whole > 9 || (uint)(decimals - 1) >= 16 || at[1] != '.') return ReadUnusual(field, length);
        long first = Digits(at + 2, decimals), second = decimals > 8 ? Digits(at + 10, decimals - 8) : 0;
        return (first | second) < 0 ? ReadUnusual(field, length) : ((int)whole + (first * 1e-8) + (second * 1e-16)) * (1 - (2 * sign));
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
        *(ulong*)at = lanes + Zeros - '0' + '.';
        for (at += 8; at[-1] == '0';) at--;
        return at;
    }

    /// <summary>The number that reading what <see cref="Write"/> wrote gives.</summary>
    [MethodImpl(Hot.Inline)]
    public static float AsWritten(float value)
    {
        long scaled = (long)((Math.Abs((double)value) * 1e7) + 0.5);
        return (float)((value < 0 ? -scaled : scaled) / 1e7);
    }

    // Eight digits as a number, with zeros after the first "count"; -1 if there is anything but digits.
    [MethodImpl(Hot.Inline)]
    private static long Digits(byte* at, int count)
    {
        ulong lanes = (*(ulong*)at ^ Zeros) & (ulong.MaxValue >> (Math.Max(0, 8 - count) * 8));
        if (((lanes | (lanes + 0x0606060606060606)) & 0xF0F0F0F0F0F0F0F0) != 0) return -1;
        lanes = ((lanes * 10) + (lanes >> 8)) & 0x00FF00FF00FF00FF;
        lanes = ((lanes * 100) + (lanes >> 16)) & 0x0000FFFF0000FFFF;
        return (long)(uint)((lanes * 10_000) + (lanes >> 32));
    }

    private static double ReadUnusual(byte* start, int length)
    {
        string text = Utf8Text.Encoding.GetString(start, Math.Min(length, 400)).ToLowerInvariant();
        if (text is "-inf" or "-infinity" or "-1.#inf") return double.NegativeInfinity;
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : double.NaN;
    }
}
