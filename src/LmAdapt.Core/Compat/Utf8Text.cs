using System.Text;

namespace LmAdapt.Compat;

internal static class Utf8Text
{
    /// <summary>UTF-8 without a byte-order mark: the encoding of everything that is written.</summary>
    public static readonly UTF8Encoding Encoding = new(false);

#if NET
    public static bool IsValid(ReadOnlySpan<byte> bytes) => System.Text.Unicode.Utf8.IsValid(bytes);
#else
    private static readonly UTF8Encoding Strict = new(false, true);

    public static unsafe bool IsValid(ReadOnlySpan<byte> bytes)
    {
        try
        {
            fixed (byte* start = bytes)
            {
                return bytes.IsEmpty || Strict.GetCharCount(start, bytes.Length) >= 0;
            }
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
#endif
}
