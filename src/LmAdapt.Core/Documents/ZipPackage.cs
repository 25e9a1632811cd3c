using System.IO.Compression;
using System.Xml;

namespace LmAdapt.Text;

/// <summary>The zip archive that an Office, OpenDocument or EPUB file is. Its parts may unpack only so far, all told.</summary>
internal sealed class ZipPackage : IDisposable
{
    // A package names outside files in document type definitions. None is read.
    private static readonly XmlReaderSettings Settings =
        new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, CloseInput = true };

    private readonly ZipArchive archive;
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly string path;
    private readonly Job job;
    private readonly long limit;
    private long unpacked;

    public ZipPackage(Stream stream, string path, Job job)
    {
        this.path = path;
        this.job = job;
        limit = InputLimits.DocumentExpansion(stream.Length);
        archive = DocumentFaults.Guard(path, () => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
        foreach (ZipArchiveEntry entry in DocumentFaults.Guard(path, () => archive.Entries))
        {
            parts[entry.FullName.Replace('\\', '/')] = entry;
        }
    }

    public bool Has(string part) => parts.ContainsKey(part);

    public bool HasFolder(string folder) => parts.Keys.Any(part => part.StartsWith(folder + "/", StringComparison.OrdinalIgnoreCase));

    /// <summary>Refuses the package by the sizes that it declares, before anything is unpacked.</summary>
    public void CheckSize()
    {
        // Pictures are never unpacked, and an uncompressed one may be large.
        double declared = parts
            .Where(part => !part.Key.Contains("media/") && !part.Key.Contains("Pictures/"))
            .Sum(part => (double)part.Value.Length);
        if (declared > limit) throw InputLimits.DocumentExpansionTooLarge(path);
    }

    /// <summary>The part that an address in another part leads to. No address leads out of the package.</summary>
    public string Resolve(string from, string address)
    {
        string target = address.Split('#')[0].Replace('\\', '/');
        List<string> steps = target is ['/', ..] ? [] : [.. from.Split('/')];
        if (steps.Count > 0) steps.RemoveAt(steps.Count - 1);
        foreach (string step in target.Split('/').Where(step => step is not ("" or ".")))
        {
            if (step != "..") steps.Add(step);
            else if (steps.Count > 0) steps.RemoveAt(steps.Count - 1);
        }

        string part = string.Join("/", steps);
        return Has(part) ? part : Uri.UnescapeDataString(part);
    }

    public void CountUnpacked(long bytes)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        unpacked += bytes;
        if (unpacked > limit) throw InputLimits.DocumentExpansionTooLarge(path);
    }

    public Stream Open(string part) => parts.TryGetValue(part, out ZipArchiveEntry? entry)
        ? new PartStream(entry.Open(), this)
        : throw DocumentFaults.Damaged(path);

    public XmlReader OpenXml(string part) => XmlReader.Create(Open(part), Settings);

    /// <summary>What <paramref name="read"/> takes from each element of that name in a part.</summary>
    public List<T> Elements<T>(string part, string name, Func<XmlReader, T> read)
    {
        var found = new List<T>();
        using XmlReader xml = OpenXml(part);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && xml.LocalName == name) found.Add(read(xml));
        }

        return found;
    }

    public void Dispose() => archive.Dispose();

    /// <summary>Counts what comes out, since a declared size may be false and a part may be named many times.</summary>
    private sealed class PartStream(Stream part, ZipPackage package) : ForwardStream
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = part.Read(buffer, offset, count);
            package.CountUnpacked(read);
            return read;
        }

        protected override void Dispose(bool disposing)
        {
            part.Dispose();
            base.Dispose(disposing);
        }
    }
}
