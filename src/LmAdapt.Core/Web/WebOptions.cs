namespace LmAdapt.Web;

/// <summary>How pages are fetched.</summary>
internal sealed record WebOptions
{
    /// <summary>The name that robots.txt knows us by.</summary>
    public const string ProductToken = "LmAdapt";

    public static WebOptions Default { get; } = new();

    /// <summary>The least time between two requests to one host.</summary>
    public TimeSpan Delay { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>The time for one request, to its last byte.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>A host that asks for a longer wait, by Retry-After or Crawl-delay, is left for a later run.</summary>
    public TimeSpan LongestWait { get; init; } = TimeSpan.FromSeconds(120);

    /// <summary>The most bytes of one page, after decompression.</summary>
    public int MaxPageSize { get; init; } = 5 << 20;

    public int MaxRedirects { get; init; } = 5;

    public int Retries { get; init; } = 2;

    public int ResultsPerTerm { get; init; } = 10;

    public string? Language { get; init; }

    public string UserAgent { get; init; } = $"{ProductToken}/{typeof(WebOptions).Assembly.GetName().Version!.ToString(2)}";

    /// <summary>Whether an address lies on this machine or its private network.</summary>
    public Func<Uri, bool> IsPrivate { get; init; } = WebAddress.IsPrivate;
}
