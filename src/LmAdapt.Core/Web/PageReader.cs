using System.Collections.Concurrent;
using System.Text;
using LmAdapt.Text;

namespace LmAdapt.Web;

/// <summary>Fetches the pages that robots.txt allows, and gives their sentences.</summary>
internal sealed class PageReader(PoliteClient client, WebOptions options, Job job)
{
    /// <summary>RFC 9309 asks a crawler to read at least 500 KiB.</summary>
    private const int RobotsSize = 512 << 10;

    // A Lazy keeps its exception too, so an unreachable host is asked once.
    private readonly ConcurrentDictionary<string, Lazy<RobotsRules>> robots = new();

    /// <summary>One sentence a line, with a blank line between paragraphs.</summary>
    public IReadOnlyList<string> Read(Uri address)
    {
        WebReply reply = client.Get(new(address, options.MaxPageSize, RequireAllowed, type => type is "text/html" or "application/xhtml+xml" or "text/plain"));
        try
        {
            TextLine[] lines = Decode(reply);
            bool isHtml = reply.MediaType is null ? HtmlText.Recognizes(lines) : reply.MediaType != "text/plain";
            string[] text = [.. (isHtml ? HtmlText.Sentences(lines, reply.Address.AbsoluteUri, job) : LineJoiner.Join(lines)).Select(line => line.Text.Trim())];
            return text.Any(line => line.Length > 0) ? text : throw new PageException(WebPageStatus.Skipped, "It holds no running text.");
        }
        catch (LmAdaptException error)
        {
            throw new PageException(WebPageStatus.Skipped, error.Id == "InvalidEncoding" ? "It is not in the character set that it declares." : error.Message);
        }
    }

    private TextLine[] Decode(WebReply reply)
    {
        string name = reply.Address.AbsoluteUri;
        if (DecompressedStream.Detect(reply.Body) != Compression.None) throw new PageException(WebPageStatus.Skipped, "It is an archive, not text.");
        Encoding? encoding = TextEncodings.OfByteOrderMark(reply.Body)
            // Servers often send a default label of Latin-1 with pages that are UTF-8.
            ?? (TextEncodings.IsSurelyUtf8(reply.Body) ? Utf8Text.Encoding : null)
            ?? TextEncodings.OfLabel(reply.Charset) ?? TextEncodings.OfMarkup(reply.Body);
        bool isGuess = encoding is null && !Utf8Text.IsValid(reply.Body);
        using var body = new MemoryStream(reply.Body);
        TextLine[] lines = [.. TextBlock.Lines(InputFile.ReadBlocks(body, name, isGuess ? CodePages.Get(1252) : encoding, job))];
        if (isGuess) job.Warn($"{name}: The page names no character set and is not UTF-8. It was read as windows-1252.");
        return lines;
    }

    private void RequireAllowed(Uri address)
    {
        RobotsRules rules = robots.GetOrAdd(WebAddress.Origin(address), _ => new(() => FetchRules(address))).Value;
        if (!rules.Allows(address.PathAndQuery)) throw new PageException(WebPageStatus.Skipped, "The site's robots.txt forbids it.");
        client.SlowDown(address, rules.DelaySeconds);
    }

    // RFC 9309, 2.3.1: a missing file allows everything, and an unreachable one nothing.
    private RobotsRules FetchRules(Uri address)
    {
        try
        {
            WebReply reply = client.Get(new(new(address, "/robots.txt"), RobotsSize, Truncates: true));
            return RobotsRules.Parse(Utf8Text.Encoding.GetString(reply.Body), WebOptions.ProductToken);
        }
        catch (PageException error)
        {
            return error.Status == WebPageStatus.Skipped ? new() : throw new PageException(error.Status, $"The site's robots.txt could not be read. {error.Message}");
        }
    }
}
