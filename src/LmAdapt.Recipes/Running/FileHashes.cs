using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace LmAdapt.Recipes;

/// <summary>A file's SHA-256, with the length and time by which to tell that it still holds.</summary>
internal sealed record FileHash(string Name, long Length, long Ticks, string Sha256)
{
    public static FileHash Of(string path, string name, Job job)
    {
        long ticks = File.GetLastWriteTimeUtc(path).Ticks, length = 0;
        using FileStream file = InputPath.OpenRead(path);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 16];

        // A device has no length, and may have no end.
        for (int count; file.CanSeek && length < file.Length && (count = file.Read(buffer, 0, buffer.Length)) > 0; length += count)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            hash.AppendData(buffer, 0, count);
        }

        return new(name, length, ticks, Hex(hash.GetHashAndReset()));
    }

    public static string OfText(string text)
    {
        using var hash = SHA256.Create();
        return Hex(hash.ComputeHash(Utf8Text.Encoding.GetBytes(text)));
    }

    public static FileHash FromValue(object? value) => value is List<object?> and [string name, long length, long ticks, string hash]
        ? new(name, length, ticks, hash) : throw new InvalidDataException();

    public object ToValue() => new List<object?> { Name, Length, Ticks, Sha256 };

    public bool IsUntouched(string path) => new FileInfo(path) is { Exists: true } file && file.Length == Length && file.LastWriteTimeUtc.Ticks == Ticks;

    public bool Matches(string path, Job job) => IsUntouched(path) || HasContent(path, job);

    public bool HasContent(string path, Job job) => File.Exists(path) && Of(path, Name, job).Sha256 == Sha256;

    private static string Hex(byte[] bytes) => string.Concat(bytes.Select(part => part.ToString("x2", System.Globalization.CultureInfo.InvariantCulture)));
}

/// <summary>The hashes of a run's input files. A run reads every one afresh, once; only its cluster jobs take them on trust.</summary>
internal sealed class InputHashes
{
    private readonly ConcurrentDictionary<string, Once<FileHash>> files = new();

    public IEnumerable<FileHash> All => files.Values.Select(file => file.Known).OfType<FileHash>().OrderBy(file => file.Name, StringComparer.Ordinal);

    public void Trust(IEnumerable<FileHash> hashes)
    {
        foreach (FileHash hash in hashes) files[hash.Name] = new(_ => hash);
    }

    /// <summary>Stands for a file or folder wherever it lies. Names count, since they name documents and choose formats.</summary>
    public string Identity(string path, Job job)
    {
        int start = Path.GetDirectoryName(path.TrimEnd('/', '\\'))?.Length ?? 0;
        return FileHash.OfText(string.Join("\n", InputPath.Files(path)
            .Select(file => $"{Get(file, job).Sha256} {file.Substring(start).Replace('\\', '/').TrimStart('/')}")));
    }

    public FileHash Get(string path, Job job) => files.GetOrAdd(path, _ => new(reading => FileHash.Of(path, path, reading))).Get(job);

    /// <summary>A result must never be stored under the hash of text that it was not made from.</summary>
    public void RequireUnchanged(string path, Job job)
    {
        if (InputPath.Files(path).FirstOrDefault(file => !files.ContainsKey(file) || !Get(file, job).Matches(file, job)) is { } changed)
        {
            throw new LmAdaptException("InputChanged", "The file changed while the recipe was running. Run it again.", changed);
        }
    }
}
