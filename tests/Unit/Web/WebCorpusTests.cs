using System.Net;
using System.Net.Sockets;
using LmAdapt.Compat;
using LmAdapt.Tests.Input;
using LmAdapt.Web;
using static LmAdapt.Web.WebPageStatus;

namespace LmAdapt.Tests.Web;

/// <summary>Every request here goes to a server or a socket of the test's own.</summary>
public sealed class WebCorpusTests : Reading
{
    private static readonly WebOptions Quick = new() { Delay = TimeSpan.Zero };

    private readonly LoopbackServer server = new();

    private string[] Asked => [.. server.Requests.Select(request => request.Target)];

    [Fact]
    public void APageBecomesSentencesAndTheFolderACorpus()
    {
        string address = Html("/a", "<nav>Home</nav><p>Dr. Lee keeps <b>bees</b>. They dance!<p>Tea &amp; honey.");
        WebPage page = Assert.Single(Save(Quick, address, address + "#top"));
        Assert.Equal((Saved, 3), (page.Status, page.Sentences));
        Assert.Equal("Dr. Lee keeps bees.\nThey dance!\n\nTea & honey.\n", File.ReadAllText(page.Path!));
        Assert.Equal(["dr lee keeps bees", "they dance", "tea honey"], Sentences(Folder["web"], new() { Normalize = true }));
        Assert.Equal(["/robots.txt", "/a"], Asked);
        Assert.Contains("User-Agent: LmAdapt/", server.Requests[1].Headers);
    }

    [Fact]
    public void RobotsRulesHoldForRedirectsToo()
    {
        server.Page("/robots.txt", "text/plain", "User-agent: *\nDisallow: /private\nAllow: /private/open");
        WebPage[] pages = Save(Quick, Html("/private/a"), Html("/private/open"), Redirect("/r", "/private/a"), Redirect("/s", "private/open"));
        Assert.Equal([Skipped, Saved, Skipped, Saved], pages.Select(page => page.Status));
        Assert.DoesNotContain("/private/a", Asked);
    }

    [Fact]
    public void AnUnreachableRobotsFileForbidsEverything()
    {
        server.Serve("/robots.txt", 500, []);
        Assert.All(Save(Quick, Html("/a"), Html("/b")), page => Assert.Equal(Failed, page.Status));
        Assert.Equal(["/robots.txt"], Asked);
    }

    // Only lower bounds are asserted, which a slow machine cannot break.
    [Theory]
    [InlineData(0.15, "")]
    [InlineData(0, "User-agent: lmadapt\nCrawl-delay: 0.15")]
    public void RequestsToOneHostKeepTheirDistance(double delay, string robots)
    {
        server.Page("/robots.txt", "text/plain", robots);
        Save(Quick with { Delay = TimeSpan.FromSeconds(delay) }, Html("/a"), Html("/b"));
        Assert.All([1, 2], i => Assert.True((server.Requests[i].Time - server.Requests[i - 1].Time).TotalSeconds >= 0.149));
    }

    [Theory]
    [InlineData("Retry-After: 1", "X-None: 0")]
    [InlineData("Retry-After: Sun, 06 Nov 1994 08:49:38 GMT", "Date: Sun, 06 Nov 1994 08:49:37 GMT")]
    public void RetryAfterIsWaitedFor(string retryAfter, string date)
    {
        int calls = 0;
        string address = server.Handle("/a", (_, stream) => LoopbackServer.Reply(stream, calls++ == 0 ? 429 : 200, Utf8("<p>Now."), retryAfter, date));
        Assert.Equal(Saved, Save(Quick, address)[0].Status);
        Assert.True((server.Requests[2].Time - server.Requests[1].Time).TotalSeconds >= 0.999);
    }

    [Fact]
    public void AHostThatAsksForALongWaitIsLeftAlone()
    {
        Assert.All(Save(Quick, server.Serve("/a", 503, [], "Retry-After: 86400"), Html("/b")), page => Assert.Contains("-MaxWait", page.Reason));
        Assert.Equal(["/robots.txt", "/a"], Asked);
    }

    [Theory]
    [InlineData("text/html; charset=shift_jis", "", "shift_jis", "蜂が踊る。", 0)]
    [InlineData("text/html", "<meta charset=windows-1251>", "windows-1251", "Пчёлы танцуют.", 0)]
    [InlineData("text/html; charset=\"ISO-8859-1\"", "", "windows-1252", "It’s a café.", 0)]
    [InlineData("text/html; charset=iso-8859-1", "", "utf-8", "It’s a café.", 0)]
    [InlineData("text/plain; charset=nonsense", "", "windows-1252", "It’s a café.", 1)]
    public void CharacterSetsAreHonoured(string type, string head, string encoding, string text, int warnings)
    {
        string address = server.Serve("/a", 200, Gzip(CodePages.Get(encoding).GetBytes(head + text)), "Content-Type: " + type, "Content-Encoding: gzip");
        Assert.Equal(text + "\n", File.ReadAllText(Save(Quick, address)[0].Path!));
        Assert.Equal(warnings, Warnings.Count);
    }

    [Fact]
    public void EachBadPageIsOneWarningAndTheRestGoesOn()
    {
        // Bound but not listening: the port is ours, and refuses.
        using var dead = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        dead.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        (string Address, WebPageStatus Status, string Reason)[] bad =
        [
            ($"http://{dead.LocalEndPoint}/a", Failed, "request failed"),
            ("no address", Skipped, "http://"),
            (server.Address + "/gone", Skipped, "404"),
            (server.Serve("/broken", 500, []), Failed, "500"),
            (server.Page("/paper", "application/pdf", "%PDF-1.4"), Skipped, "application/pdf"),
            (server.Serve("/picture", 200, new byte[100], "Content-Type: text/html"), Skipped, "not text"),
            (server.Serve("/garbled", 200, [0x61, 0xE9, 0x61], "Content-Type: text/html; charset=utf-8"), Skipped, "character set"),
            (server.Serve("/large", 200, Gzip(new byte[100_000]), "Content-Encoding: gzip"), Failed, "-MaxPageSize"),
            (Html("/empty", "<script>run()</script>"), Skipped, "no running text"),
            (server.Handle("/cut", (_, stream) => stream.Write(Utf8("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nZZ\r\n"))), Failed, "request failed"),
            (Redirect("/loop", "/loop"), Skipped, "more than 5"),
            (Redirect("/local", new Uri(Folder.Write("own.txt", "words")).AbsoluteUri), Skipped, "not an HTTP address"),
        ];
        WebPage[] pages = Save(Quick with { MaxPageSize = 5000 }, [.. bad.Select(page => page.Address), Html("/good")]);
        Assert.Equal([.. bad.Select(page => page.Status), Saved], pages.Select(page => page.Status));
        Assert.All(Enumerable.Range(0, bad.Length), i => Assert.Contains(bad[i].Reason, pages[i].Reason));
        Assert.Equal(bad.Length, Warnings.Count);
    }

    [Fact]
    public void ABodyThatNeverEndsTimesOut()
    {
        Assert.Contains("-Timeout", Save(Quick with { Timeout = TimeSpan.FromSeconds(1) }, Trickle(() => { }))[0].Reason);
    }

    [Fact]
    public void CancellingStopsARequestAndKeepsWhatWasSaved()
    {
        using var stop = new CancellationTokenSource();
        using (var corpus = new WebCorpus(Folder["web"], Quick, new() { Cancellation = stop.Token }))
        {
            Assert.ThrowsAny<OperationCanceledException>(() => corpus.Save([Html("/a"), Trickle(stop.Cancel)]));
        }

        Assert.Equal(AlreadySaved, Save(Quick, Html("/a"))[0].Status);
    }

    [Fact]
    public void ASecondRunFetchesOnlyWhatFailedOrWentMissing()
    {
        string[] addresses = [Html("/a"), server.Address + "/gone", server.Serve("/b", 500, []), Html("/c")];
        File.Delete(Save(Quick, addresses)[3].Path!);
        File.AppendAllText(Folder["web/.sources.tsv"], $"Skipped\t{addresses[2]}\t0\tcut of");
        Html("/b");
        int before = Asked.Length;
        Assert.Equal([AlreadySaved, Skipped, Saved, Saved], Save(Quick, addresses).Select(page => page.Status));
        Assert.Equal(["/robots.txt", "/b", "/c"], Asked.Skip(before));
        Assert.Equal(AlreadySaved, Save(Quick, addresses)[2].Status);
    }

    [Fact]
    public void APublicHostCannotPointIntoThePrivateNetwork()
    {
        using var inner = new LoopbackServer();
        string target = inner.Page("/a", "text/plain", "Inside.");
        WebOptions options = Quick with { IsPrivate = address => WebAddress.Origin(address) == inner.Address };
        server.Page("/search", "application/json", Results(target));
        Assert.Contains("private", Save(options, Redirect("/r", target))[0].Reason);
        Assert.Contains("private", Search(options, "bees")[0].Reason);
        Assert.Empty(inner.Requests);
        Assert.Equal(Saved, Save(options, target)[0].Status);
    }

    [Fact]
    public void SearchPagesThroughResultsAndRemembersThem()
    {
        string[] found = [Html("/a"), Html("/b"), Html("/c"), Html("/d")];
        server.Handle("/search", (target, stream) =>
            LoopbackServer.Reply(stream, 200, Utf8(target[^1] == '1' ? Results(found[0], "magnet:?xt=1", found[1]) : Results(found[1], found[2], found[3]))));
        WebOptions options = Quick with { ResultsPerTerm = 3, Language = "en" };
        Assert.Equal(found.Take(3), Search(options, "r&d café").Select(page => page.Uri));
        Assert.Equal("/search?format=json&q=%22r%26d%20caf%C3%A9%22&language=en&pageno=1", Asked[0]);
        int before = Asked.Length;
        Assert.All(Search(options, "r&d café"), page => Assert.Equal(AlreadySaved, page.Status));
        Assert.Equal(before, Asked.Length);
    }

    [Fact]
    public void ASearchSendsWhatTheLimiterAsksForAndKeepsThePagesBeforeAFailure()
    {
        string found = Html("/a");
        server.Handle("/search", (target, stream) => LoopbackServer.Reply(stream, target[^1] == '1' ? 200 : 500, Utf8(Results(found))));
        Assert.Equal(found, Assert.Single(Search(Quick, "bees")).Uri);
        Assert.Contains("Accept: text/html", server.Requests[0].Headers);
        Assert.Contains("Accept-Language: ", server.Requests[0].Headers);
        Search(Quick, "bees");
        Assert.Equal(2, Asked.Count(target => target.EndsWith("pageno=2", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(429, "", "pass_ip")]
    [InlineData(200, """{"results": [], "unresponsive_engines": [["first", "CAPTCHA"]]}""", "first: CAPTCHA")]
    [InlineData(403, "", "search.formats")]
    [InlineData(200, "<html>Welcome</html>", "not SearXNG's")]
    [InlineData(200, "{}", "not SearXNG's")]
    public void AServiceThatGivesNoResultsInJsonIsAnError(int status, string body, string cure)
    {
        server.Serve("/search", status, Utf8(body));
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => Search(Quick, "bees"));
        Assert.Equal("SearchFailed", error.Id);
        Assert.Contains(cure, error.Message);
    }

    protected override void Dispose(bool disposing)
    {
        server.Dispose();
        base.Dispose(disposing);
    }

    private static string Results(params string[] addresses) => $$"""
        {"query": "q", "number_of_results": 0, "results": [{{string.Join(", ", addresses.Select(address =>
            $$"""{"url": "{{address}}", "title": "T", "content": "C", "engine": "e", "engines": ["e"], "positions": [1], "score": 1.0, "publishedDate": null}"""))}}],
         "answers": [], "corrections": [], "infoboxes": [], "suggestions": [], "unresponsive_engines": []}
        """;

    private string Html(string path, string body = "<p>Bees dance.") => server.Page(path, "text/html", body);

    private string Redirect(string path, string location) => server.Serve(path, 302, [], "Location: " + location);

    private string Trickle(Action started) => server.Handle("/slow", (_, stream) =>
    {
        stream.Write(Utf8("HTTP/1.1 200 OK\r\nContent-Length: 600\r\n\r\n"));
        started();
        for (int i = 0; i < 599; i++, Thread.Sleep(50)) stream.WriteByte((byte)'a');
    });

    private WebPage[] Save(WebOptions options, params string[] addresses)
    {
        using var corpus = new WebCorpus(Folder["web"], options, Job);
        return [.. corpus.Save(addresses)];
    }

    private WebPage[] Search(WebOptions options, string term)
    {
        using var corpus = new WebCorpus(Folder["web"], options, Job);
        return [.. corpus.Search(server.Address, [term])];
    }
}
