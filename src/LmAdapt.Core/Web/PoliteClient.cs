using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Http;

namespace LmAdapt.Web;

/// <summary>A successful reply, and the address that gave it after any redirects.</summary>
internal sealed record WebReply(Uri Address, string? MediaType, string? Charset, byte[] Body);

/// <summary>What to ask for.</summary>
/// <param name="Check">Sees the address and each redirect's target before it is asked for, and may throw.</param>
/// <param name="Wants">Whether to read a body of this media type.</param>
/// <param name="Truncates">Whether a body over <paramref name="MaxSize"/> is cut there, and not refused.</param>
internal sealed record PageRequest(Uri Address, int MaxSize, Action<Uri>? Check = null, Func<string, bool>? Wants = null, bool Truncates = false);

/// <summary>HTTP with manners: one request at a time to each host, a pause between them, Retry-After, and bounds on size, time and redirects.</summary>
internal sealed class PoliteClient(WebOptions options, Job job) : IDisposable
{
    private const int FailuresOfDeadHost = 3;

    private readonly HttpClient outside = NewClient(useProxy: true), loopback = NewClient(useProxy: false);
    private readonly ConcurrentDictionary<string, Host> hosts = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public WebReply Get(PageRequest request)
    {
        Uri address = request.Address;
        for (int redirects = 0; redirects <= options.MaxRedirects; redirects++)
        {
            request.Check?.Invoke(address);
            (WebReply? reply, Uri? location) = SendInTurn(address, request);
            if (reply is not null) return reply;
            Uri target = (Uri.TryCreate(address, location, out Uri? absolute) ? WebAddress.Parse(absolute.AbsoluteUri) : null)
                ?? throw new PageException(WebPageStatus.Skipped, "It redirects to something that is not an HTTP address.");
            RequireReachable(address, target);
            address = target;
        }

        throw new PageException(WebPageStatus.Skipped, FormattableString.Invariant($"It redirects more than {options.MaxRedirects} times."));
    }

    /// <summary>A public site must not send us into the user's own network.</summary>
    public void RequireReachable(Uri from, Uri to)
    {
        if (WebAddress.Origin(from) != WebAddress.Origin(to) && options.IsPrivate(to) && !options.IsPrivate(from))
        {
            throw new PageException(WebPageStatus.Skipped, "A public host points to this private address. If you want it, give it in -Uri.");
        }
    }

    /// <summary>Lengthens the pause for one host.</summary>
    public void SlowDown(Uri address, double seconds)
    {
        if (seconds > options.LongestWait.TotalSeconds) throw new PageException(WebPageStatus.Failed, "Its robots.txt asks for a longer pause than -MaxWait.");
        Host host = HostOf(address);
        lock (host) host.Pause = Max(host.Pause, TimeSpan.FromSeconds(seconds));
    }

    public void Dispose()
    {
        outside.Dispose();
        loopback.Dispose();
    }

    private static HttpClient NewClient(bool useProxy)
    {
        Tls.AllowVersion12();
        var handler = new HttpClientHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = useProxy,
            AutomaticDecompression = DecompressionMethods.GZip | DecompressionMethods.Deflate,
        };
        return new(handler) { Timeout = Timeout.InfiniteTimeSpan };
    }

    private static TimeSpan Max(TimeSpan first, TimeSpan second) => first > second ? first : second;

    private static async Task<byte[]> ReadBody(HttpContent content, PageRequest request, CancellationToken cancellation)
    {
        if (content.Headers.ContentType?.MediaType is { } type && request.Wants?.Invoke(type.ToLowerInvariant()) == false)
        {
            throw new PageException(WebPageStatus.Skipped, $"It is {type}, not text.");
        }

        using Stream stream = await content.ReadAsStreamAsync(cancellation).ConfigureAwait(false);
        using var body = new MemoryStream();
        var chunk = new byte[1 << 16];
        for (int read; body.Length <= request.MaxSize && (read = await stream.ReadAsync(chunk.AsMemory(), cancellation).ConfigureAwait(false)) > 0;)
        {
            body.Write(chunk, 0, read);
        }

        if (body.Length <= request.MaxSize || request.Truncates) return body.ToArray();
        throw new PageException(WebPageStatus.Failed, FormattableString.Invariant($"It is larger than {request.MaxSize} bytes. Raise -MaxPageSize to have it."));
    }

    private Host HostOf(Uri address) => hosts.GetOrAdd(WebAddress.Origin(address), _ => new Host { Pause = options.Delay });

    private (WebReply? Reply, Uri? Location) SendInTurn(Uri address, PageRequest request)
    {
        Host host = HostOf(address);
        lock (host)
        {
            for (int attempt = 0; ; attempt++)
            {
                AwaitTurn(host);
                try
                {
                    return Send(address, request, host);
                }
                catch (PageException error) when (error.HttpStatus is 429 or 502 or 503 or 504 && attempt < options.Retries)
                {
                    host.NotBefore = Max(host.NotBefore, clock.Elapsed + TimeSpan.FromTicks(host.Pause.Ticks << (attempt + 1)));
                }
                finally
                {
                    host.LastReply = clock.Elapsed;
                }
            }
        }
    }

    private void AwaitTurn(Host host)
    {
        if (host.Failures >= FailuresOfDeadHost) throw new PageException(WebPageStatus.Failed, "Its host has stopped answering.");
        if (host.NotBefore - clock.Elapsed > Max(options.LongestWait, host.Pause))
        {
            throw new PageException(WebPageStatus.Failed, "Its host asks for a longer wait than -MaxWait. Run the command again later.");
        }

        TimeSpan turn = Max(host.NotBefore, host.LastReply + host.Pause ?? TimeSpan.Zero);
        for (TimeSpan left; (left = turn - clock.Elapsed) > TimeSpan.Zero;)
        {
            job.Cancellation.WaitHandle.WaitOne((int)left.TotalMilliseconds + 1);
            job.Cancellation.ThrowIfCancellationRequested();
        }
    }

    private (WebReply? Reply, Uri? Location) Send(Uri address, PageRequest request, Host host)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(job.Cancellation);
        limit.CancelAfter(options.Timeout);
        using var message = new HttpRequestMessage(HttpMethod.Get, address);
        message.Headers.TryAddWithoutValidation("User-Agent", options.UserAgent);
        message.Headers.TryAddWithoutValidation("Accept", "text/html, text/plain, application/json, */*;q=0.5");
        message.Headers.TryAddWithoutValidation("Accept-Language", "*");
        try
        {
            using HttpResponseMessage response = Await((address.IsLoopback ? loopback : outside).SendAsync(message, HttpCompletionOption.ResponseHeadersRead, limit.Token));
            host.Failures = 0;
            if ((int)response.StatusCode is 301 or 302 or 303 or 307 or 308 && response.Headers.Location is { } location) return (null, location);
            if (!response.IsSuccessStatusCode) throw Refusal(response, host);
            byte[] body = Await(ReadBody(response.Content, request, limit.Token));
            return (new(address, response.Content.Headers.ContentType?.MediaType?.ToLowerInvariant(), response.Content.Headers.ContentType?.CharSet, body), null);
        }
        catch (Exception error) when (error is HttpRequestException or WebException or IOException or InvalidDataException or FormatException or OperationCanceledException)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            host.Failures++;
            throw new PageException(WebPageStatus.Failed, limit.IsCancellationRequested ? "It took longer than -Timeout." : $"The request failed: {error.GetBaseException().Message}");
        }

        // .NET Framework's reads of a body ignore the token, so the wait has to watch it.
        T Await<T>(Task<T> task)
        {
            Task.WaitAny([task], limit.Token);
            return task.GetAwaiter().GetResult();
        }
    }

    private PageException Refusal(HttpResponseMessage response, Host host)
    {
        int code = (int)response.StatusCode;
        TimeSpan? asked = response.Headers.RetryAfter?.Delta ?? (response.Headers.RetryAfter?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow));
        if (asked is { } wait) host.NotBefore = clock.Elapsed + wait;
        WebPageStatus status = code is >= 500 or 408 or 429 ? WebPageStatus.Failed : WebPageStatus.Skipped;
        return new(status, FormattableString.Invariant($"The server answered with status {code}."), code);
    }

    private sealed class Host
    {
        internal TimeSpan Pause, NotBefore;
        internal TimeSpan? LastReply;
        internal int Failures;
    }
}
