#if !NET
using System.Runtime.InteropServices;
using System.Text;

namespace LmAdapt.Compat;

/// <summary>Members of .NET 8 that .NET Framework lacks, under their .NET 8 names.</summary>
internal static unsafe class Polyfills
{
    extension(double)
    {
        public static bool IsFinite(double value) => !double.IsNaN(value) && !double.IsInfinity(value);
    }

    extension(Math)
    {
        public static int Clamp(int value, int min, int max) => Math.Max(min, Math.Min(max, value));

        public static long Clamp(long value, long min, long max) => Math.Max(min, Math.Min(max, value));

        public static double Clamp(double value, double min, double max) => Math.Max(min, Math.Min(max, value));
    }

    extension(Array)
    {
        public static void Fill<T>(T[] array, T value) => array.AsSpan().Fill(value);
    }

    extension(File)
    {
        public static void Move(string source, string target, bool overwrite)
        {
            if (!overwrite || !File.Exists(target))
            {
                File.Move(source, target);
                return;
            }

            // Without a backup, a replacement that fails half-way loses the target.
            string backup = source + "~";
            try
            {
                File.Replace(source, target, backup, ignoreMetadataErrors: true);
            }
            catch (IOException) when (!File.Exists(target) && File.Exists(backup))
            {
                File.Move(backup, target);
                throw;
            }

            try
            {
                File.Delete(backup);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The new file is in place, and a reader still holds the old one.
            }
        }
    }

    public static string GetString(this Encoding encoding, ReadOnlySpan<byte> bytes)
    {
        fixed (byte* start = &MemoryMarshal.GetReference(bytes))
        {
            return bytes.IsEmpty ? "" : encoding.GetString(start, bytes.Length);
        }
    }

    public static void Write(this Stream stream, ReadOnlySpan<byte> bytes) => stream.Write(bytes.ToArray(), 0, bytes.Length);

    public static int Count<T>(this ReadOnlySpan<T> span, T value)
        where T : IEquatable<T>
    {
        int count = 0;
        for (int at; (at = span.IndexOf(value)) >= 0; span = span.Slice(at + 1)) count++;
        return count;
    }

    public static bool Contains<T>(this ReadOnlySpan<T> span, T value)
        where T : IEquatable<T>? => span.IndexOf(value) >= 0;

    public static bool Contains(this string text, string value, StringComparison comparison) => text.IndexOf(value, comparison) >= 0;

    public static void Deconstruct<TKey, TValue>(this KeyValuePair<TKey, TValue> pair, out TKey key, out TValue value) =>
        (key, value) = (pair.Key, pair.Value);

    public static TValue? GetValueOrDefault<TKey, TValue>(this IReadOnlyDictionary<TKey, TValue> map, TKey key) =>
        map.TryGetValue(key, out TValue? value) ? value : default;

    public static bool TryAdd<TKey, TValue>(this Dictionary<TKey, TValue> map, TKey key, TValue value)
    {
        if (map.ContainsKey(key)) return false;
        map.Add(key, value);
        return true;
    }
}
#endif
