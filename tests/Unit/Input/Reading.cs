using System.IO.Compression;
using System.Text;
using LmAdapt.Text;

namespace LmAdapt.Tests.Input;

/// <summary>A folder and a job whose warnings are kept, for tests that write a file and read it.</summary>
public abstract class Reading : IDisposable
{
    protected Reading() => Job = new() { OnWarning = Warnings.Add };

    protected TempFolder Folder { get; } = new();

    protected List<string> Warnings { get; } = [];

    protected Job Job { get; }

    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    protected static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    protected static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Fastest)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level)) gzip.Write(bytes, 0, bytes.Length);
        return packed.ToArray();
    }

    protected virtual void Dispose(bool disposing) => Folder.Dispose();

    protected string[] Sentences(string path, TextOptions? options = null)
    {
        SentenceList text = Corpus.FromFiles([path], options).Read(Job);
        return [.. Enumerable.Range(0, text.Count).Select(text.Text)];
    }

    protected LmAdaptException Refusal(string path, TextOptions? options = null) => Assert.Throws<LmAdaptException>(() => Sentences(path, options));
}
