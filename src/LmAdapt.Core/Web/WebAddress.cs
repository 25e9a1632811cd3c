using System.Net;
using System.Net.Sockets;

namespace LmAdapt.Web;

/// <summary>Which addresses may be fetched.</summary>
internal static class WebAddress
{
    /// <summary>The HTTP or HTTPS address without its fragment and any password; null for anything else.</summary>
    public static Uri? Parse(string? text) =>
        Uri.TryCreate(text?.Trim(), UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https"
        && Uri.TryCreate(address.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped), UriKind.Absolute, out address) ? address : null;

    public static string Origin(Uri address) => address.GetLeftPart(UriPartial.Authority);

    public static bool IsPrivate(Uri address)
    {
        if (address.IsLoopback) return true;
        try
        {
            return IPAddress.TryParse(address.DnsSafeHost, out IPAddress? literal) ? IsPrivate(literal) : Dns.GetHostAddresses(address.IdnHost).Any(IsPrivate);
        }
        catch (Exception error) when (error is SocketException or ArgumentException or FormatException)
        {
            // Behind a proxy no outside name resolves. Without one, the request itself will fail.
            return false;
        }
    }

    /// <summary>Loopback, private, shared and link-local ranges (RFC 6890).</summary>
    public static bool IsPrivate(IPAddress address) => (address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address).GetAddressBytes() switch
    {
        [0 or 10 or 127, _, _, _] or [172, >= 16 and < 32, _, _] or [192, 168, _, _] or [169, 254, _, _] or [100, >= 64 and < 128, _, _] => true,
        { Length: 16 } and ([0xFC or 0xFD, ..] or [0xFE, >= 0x80, ..] or [0, 0, ..]) => true,
        _ => false,
    };
}
