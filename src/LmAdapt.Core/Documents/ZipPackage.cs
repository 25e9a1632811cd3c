using System.IO.Compression;
using System.Xml;

namespace LmAdapt.Text;

/// <summary>The zip archive that an Office, OpenDocument or EPUB file is. Its parts may unpack only so far, all told.</summary>
internal sealed class ZipPackage : IDisposable
{
    // A package names outside files in document type definitions. None is read.
    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, CloseInput = true };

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
        foreach (ZipArchiveEntry entry in DocumentFaults.Guard(path, () => archive.Entries)) parts[entry.FullName.Replace('\\', '/')] = entry;
    }

    public bool Has(string part) => parts.ContainsKey(part);

    public bool HasFolder(string folder) => parts.Keys.Any(part => part.StartsWith(folder + "/", StringComparison.OrdinalIgnoreCase));

    /// <summary>Refuses the package by the sizes that it declares, before anything is unpacked.</summary>
    public void CheckSize()
    {
        if (parts.Values.Sum(part => (double)part.Length) > limit) throw InputLimits.DocumentExpansionTooLarge(path);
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
            package.job.Cancellation.ThrowIfCancellationRequested();
            int read = part.Read(buffer, offset, count);
            package.unpacked += read;
            return package.unpacked <= package.limit ? read : throw InputLimits.DocumentExpansionTooLarge(package.path);
        }

        protected override void Dispose(bool disposing)
        {
            part.Dispose();
            base.Dispose(disposing);
        }
    }
}
