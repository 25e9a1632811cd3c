#if !NET
using System.Net.Http;
using System.Runtime.InteropServices;

namespace LmAdapt.Compat;

/// <summary>The overloads for reading a reply that .NET Framework lacks.</summary>
internal static class HttpPolyfills
{
    public static Task<Stream> ReadAsStreamAsync(this HttpContent content, CancellationToken cancellation) =>
        cancellation.IsCancellationRequested ? Task.FromCanceled<Stream>(cancellation) : content.ReadAsStreamAsync();

    public static Task<int> ReadAsync(this Stream stream, Memory<byte> buffer, CancellationToken cancellation) =>
        MemoryMarshal.TryGetArray(buffer, out ArraySegment<byte> array)
            ? stream.ReadAsync(array.Array, array.Offset, array.Count, cancellation)
            : throw new NotSupportedException();
}
#endif
