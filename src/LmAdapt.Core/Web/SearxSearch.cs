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

    /// <summary>The first results for a term. If a later page fails, those before it are kept, and <paramref name="cutBy"/> says why.</summary>
    public IReadOnlyList<Uri> Find(string term, out PageException? cutBy)
    {
        cutBy = null;
        var results = new List<Uri>();
        for (int page = 1; page <= MostPages && results.Count < options.ResultsPerTerm; page++)
        {
            try
            {
                Uri[] fresh = [.. Ask(new(FormattableString.Invariant($"{Query(term)}&pageno={page}"))).Except(results)];
                if (fresh.Length == 0) break;
                results.AddRange(fresh);
            }
            catch (PageException error) when (results.Count > 0)
            {
                cutBy = error;
                break;
            }
        }

        return [.. results.Take(options.ResultsPerTerm)];
    }

    // The service lists each engine that failed as its name and the reason.
    private static void RequireAnswers(JsonObject reply)
    {
        IEnumerable<List<object?>> engines = reply.First<List<object?>>("unresponsive_engines")?.OfType<List<object?>>() ?? [];
        string failures = string.Join("; ", engines.Select(engine => string.Join(": ", engine)));
        if (failures.Length == 0) return;
        throw new PageException(WebPageStatus.Failed, $"The service's engines did not answer ({failures}). Wait, or turn on other engines in its settings.yml.");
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
            JsonObject reply = JsonText.Json.Parse(text, Address.AbsoluteUri, 1) as JsonObject ?? throw NotResults();
            List<object?> results = reply.First<List<object?>>("results") ?? throw NotResults();
            if (results.Count == 0) RequireAnswers(reply);
            return results.OfType<JsonObject>().Select(result => WebAddress.Parse(result.First<string>("url"))).OfType<Uri>();
        }
        catch (PageException error) when (error.HttpStatus == 403)
        {
            throw new PageException(WebPageStatus.Failed, "The service refuses to give JSON (status 403). Add json to search.formats in its settings.yml.");
        }
        catch (PageException error) when (error.HttpStatus == 429)
        {
            throw new PageException(
                WebPageStatus.Failed,
                "The service's limiter refuses the request (status 429). On a service of your own, add this machine to pass_ip in limiter.toml.");
        }
        catch (LmAdaptException)
        {
            throw NotResults();
        }

        static PageException NotResults() => new(WebPageStatus.Failed, "The reply is not SearXNG's list of results in JSON.");
    }
}
