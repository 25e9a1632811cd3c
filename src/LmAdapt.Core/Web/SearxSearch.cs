using LmAdapt.Text;

namespace LmAdapt.Web;

/// <summary>Asks a SearXNG service: <c>GET /search?q=…&amp;format=json&amp;pageno=…</c> gives <c>{"results": [{"url": …}]}</c>.</summary>
internal sealed class SearxSearch
{
    private const int MostPages = 20, LargestReply = 8 << 20;

    private readonly PoliteClient client;
    private readonly WebOptions options;

    /// <summary>Takes the service's own address or that of its search page. Parameters in it, such as <c>engines</c>, are passed on.</summary>
    public SearxSearch(string service, PoliteClient client, WebOptions options)
    {
        (this.client, this.options) = (client, options);
        Uri given = WebAddress.Parse(service)
            ?? throw new LmAdaptException("InvalidUri", $"'{service}' is not an address. Give that of a SearXNG service, starting with http:// or https://.");
        string path = given.GetLeftPart(UriPartial.Path).TrimEnd('/');
        Address = new((given.AbsolutePath.TrimEnd('/').EndsWith("/search", StringComparison.Ordinal) ? path : path + "/search") + given.Query);
    }

    public Uri Address { get; }

    /// <summary>All that the results for a term depend on.</summary>
    public string Key(string term) => FormattableString.Invariant($"{Query(term)}#{options.ResultsPerTerm}");

    public IReadOnlyList<Uri> Find(string term)
    {
        var results = new List<Uri>();
        for (int page = 1, before = -1; page <= MostPages && results.Count > before && results.Count < options.ResultsPerTerm; page++)
        {
            before = results.Count;
            results = [.. results.Union(Ask(new(FormattableString.Invariant($"{Query(term)}&pageno={page}"))))];
        }

        return [.. results.Take(options.ResultsPerTerm)];
    }

    // Quotes make the words a phrase, and keep a leading ! or : from being taken as a command to the service.
    private string Query(string term) => Address.AbsoluteUri + (Address.Query.Length > 0 ? "&" : "?")
        + "format=json&q=" + Uri.EscapeDataString('"' + term.Replace('"', ' ').Trim() + '"')
        + (options.Language is null ? "" : "&language=" + Uri.EscapeDataString(options.Language));

    private IEnumerable<Uri> Ask(Uri query)
    {
        try
        {
            string text = Utf8Text.Encoding.GetString(client.Get(new(query, LargestReply)).Body).TrimStart('\uFEFF');
            List<object?> results = (JsonTranscriptReader.Json.Parse(text, Address.AbsoluteUri, 1) as JsonObject)?.First<List<object?>>("results") ?? throw NotResults();
            return results.OfType<JsonObject>().Select(result => WebAddress.Parse(result.First<string>("url"))).OfType<Uri>();
        }
        catch (PageException error) when (error.HttpStatus == 403)
        {
            throw new PageException(WebPageStatus.Failed, "The service refuses to give JSON (status 403). Add json to search.formats in its settings.yml.");
        }
        catch (LmAdaptException)
        {
            throw NotResults();
        }

        static PageException NotResults() => new(WebPageStatus.Failed, "The reply is not SearXNG's list of results in JSON.");
    }
}
