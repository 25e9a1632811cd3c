namespace LmAdapt.Web;

/// <summary>Saves pages, given or found by search, as a folder of sentences. Hosts are visited side by side.</summary>
internal sealed class WebCorpus : IDisposable
{
    private readonly WebFolder folder;
    private readonly PoliteClient client;
    private readonly WebOptions options;
    private readonly Job job;

    public WebCorpus(string path, WebOptions options, Job job) => (folder, client, this.options, this.job) = (new(path, job), new(options, job), options, job);

    /// <summary>One result for each distinct address, in their order.</summary>
    public IReadOnlyList<WebPage> Save(IEnumerable<string> addresses) => Save(addresses, null);

    /// <summary>Saves the first results for each term from a SearXNG service.</summary>
    public IReadOnlyList<WebPage> Search(string service, IReadOnlyList<string> terms)
    {
        var search = new SearxSearch(service, client, options);
        var found = new List<Uri>();
        PageException? failure = null;
        int answered = 0;
        for (int i = 0; i < terms.Count; i++)
        {
            job.Progress("Searching", (double)i / terms.Count);
            try
            {
                IReadOnlyList<Uri> results = Find(search, terms[i]);
                if (results.Count == 0) job.Warn($"The search for '{terms[i]}' found nothing.");
                found.AddRange(results);
                answered++;
            }
            catch (PageException error)
            {
                failure = error;
                job.Warn($"The search for '{terms[i]}' failed. {error.Message}");
            }
        }

        return answered > 0 || failure is null ? Save(found.Select(address => address.AbsoluteUri), search.Address)
            : throw new LmAdaptException("SearchFailed", $"No search succeeded. Check -SearchUri. {failure.Message}", search.Address.AbsoluteUri);
    }

    public void Dispose()
    {
        client.Dispose();
        folder.Dispose();
    }

    private IReadOnlyList<Uri> Find(SearxSearch search, string term)
    {
        string key = search.Key(term);
        if (folder.EarlierResults(key) is { } earlier) return earlier;
        IReadOnlyList<Uri> results = search.Find(term, out PageException? cutBy);
        if (cutBy is not null) job.Warn($"The search for '{term}' stopped after {results.Count} results. {cutBy.Message}");

        // A throttled service gives few results or none, so only a whole answer is remembered.
        if (results.Count > 0 && cutBy is null) folder.NoteResults(key, results);
        return results;
    }

    private WebPage[] Save(IEnumerable<string> given, Uri? finder)
    {
        string[] texts = [.. given.Select(text => WebAddress.Parse(text)?.AbsoluteUri ?? text).Distinct()];
        Uri?[] addresses = [.. texts.Select(WebAddress.Parse)];
        int[][] byHost = [.. Enumerable.Range(0, texts.Length).GroupBy(i => addresses[i]?.Host).Select(group => group.ToArray())];
        var reader = new PageReader(client, options, job);
        var pages = new WebPage[texts.Length];
        int done = 0;
        job.For(byHost.Length, host =>
        {
            foreach (int i in byHost[host])
            {
                job.Progress("Fetching pages", (double)Interlocked.Increment(ref done) / texts.Length);
                pages[i] = addresses[i] is { } address ? folder.Earlier(address) ?? Fetch(address, finder, reader)
                    : Warned(new(texts[i], WebPageStatus.Skipped, 0, null, "It is not an address that starts with http:// or https://."));
            }
        });
        if (pages.All(page => page.Path is null)) job.Warn("No page was saved.");
        return pages;
    }

    private WebPage Fetch(Uri address, Uri? finder, PageReader reader)
    {
        bool wasAsked = false;
        try
        {
            if (finder is not null) client.RequireReachable(finder, address);
            wasAsked = true;
            return folder.Save(address, reader.Read(address));
        }
        catch (PageException error)
        {
            if (wasAsked && error.Status == WebPageStatus.Skipped) folder.NoteSkipped(address, error.Message);
            return Warned(new(address.AbsoluteUri, error.Status, 0, null, error.Message));
        }
    }

    private WebPage Warned(WebPage page)
    {
        job.Warn($"{page.Uri}: Not saved. {page.Reason}");
        return page;
    }
}
