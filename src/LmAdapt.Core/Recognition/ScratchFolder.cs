using System.Globalization;

namespace LmAdapt.Speech;

/// <summary>A temporary folder for the files that pass between us and a recogniser. It is made when first needed.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly string root = Path.Combine(Path.GetTempPath(), "lmadapt-decode-" + Guid.NewGuid().ToString("N"));
    private int named;

    public string PathOf(string name) => Path.Combine(Directory.CreateDirectory(root).FullName, name);

    public string NewPath() => PathOf(Interlocked.Increment(ref named).ToString(CultureInfo.InvariantCulture));

    public string NewFolder() => Directory.CreateDirectory(NewPath()).FullName;

    /// <summary>Writes lines that end in LF on every system, since a recogniser may take a CR for part of a name.</summary>
    public static void WriteLines(string path, IEnumerable<string> lines) =>
        File.WriteAllText(path, string.Concat(lines.Select(line => line + "\n")));

    public void Dispose()
    {
        try
        {
            if (Directory.Exists(root)) Directory.Delete(root, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A program still holds a file. That must not cost the user the transcript.
        }
    }
}
