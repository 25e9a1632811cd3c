using System.Globalization;
using LmAdapt.Compat;
using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Tests.Runtime;

/// <summary>What stands at a path before a write, and what happens to a file after a read.</summary>
public sealed class UsersFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [NeedsFact("ln")]
    public void ALinkIsFollowed()
    {
        string target = folder.Write("models/current.arpa", "the old, longer text");
        Outside.Run("ln", "-s", "models/current.arpa", folder["link.arpa"]);
        Write(folder["link.arpa"], "new");
        Assert.Equal("new", File.ReadAllText(target));
        Assert.True(File.GetAttributes(folder["link.arpa"]).HasFlag(FileAttributes.ReparsePoint));
    }

    [NeedsFact("ln")]
    public void ALinkedFolderIsReadAndACircleAddsNothing()
    {
        folder.Write("texts/a.txt", "a");
        folder.Write("shelf/b.txt", "b");
        folder.Write("other.txt", "c");
        Outside.Run("ln", "-s", "../shelf", folder["texts/linked"]);
        Assert.Equal(["a.txt", "b.txt"], InputPath.Files(folder["texts"]).Select(Path.GetFileName));

        Outside.Run("ln", "-s", "..", folder["texts/up"]);
#if NET
        Assert.Equal(["a.txt", "b.txt"], InputPath.Files(folder["texts"]).Select(Path.GetFileName));
#else
        Assert.Contains("circle", Assert.Throws<LmAdaptException>(() => InputPath.Files(folder["texts"])).Message);
#endif
    }

    [NeedsFact("mkfifo")]
    public async Task APipeIsWrittenInto()
    {
        Outside.Run("mkfifo", folder["pipe"]);
        Task<string> reader = Task.Run(() => Outside.Run("cat", folder["pipe"]));
        Write(folder["pipe"], "through the pipe");
        Assert.Equal("through the pipe", await reader);
        Outside.Run("test", "-p", folder["pipe"]);
    }

#if NET
    [NeedsTheory("chmod")]
    [InlineData("600")]
    [InlineData("666")]
    public void TheModeAndTheOwnerAreKept(string mode)
    {
        string path = folder.Write("model.arpa", "old");
        Outside.Run("chmod", mode, path);
        if (Environment.IsPrivilegedProcess) Outside.Run("chown", "12:34", path);
        string owner = Outside.Run("stat", "--format=%u:%g", path).Trim();
        Write(path, "new");
        Assert.Equal($"{mode} {owner}", Outside.Run("stat", "--format=%a %u:%g", path).Trim());
    }

    [Fact]
    public void ANameOfAlmostTheLongestLengthIsWritten()
    {
        string path = folder[new string('n', 245) + ".arpa"];
        Write(path, "whole");
        Assert.Equal("whole", File.ReadAllText(path));
    }
#endif

    [Fact]
    public void AModelOutlivesChangesToItsFile()
    {
        BackoffModel model = Toy.Model(1, sentences: 4000, words: 300);
        var job = new Job { MemoryLimit = 1 << 20 };
        string path = folder["live.lmb"];
        ModelFile.Write(path, model, ModelFormat.Binary, job);
        LanguageModel opened = ModelFile.Read(path, job);
        File.WriteAllBytes(path, new byte[8]);
        Assert.Equal(model.GetLog10Probability("w3", "w1", "w0"), opened.GetLog10Probability("w3", "w1", "w0"));
        ModelFile.Write(path, opened, ModelFormat.Binary, job);
        Assert.Equal(model.NGramCount.ToString(), ModelFile.Read(path, job).NGramCount.ToString());
    }

    [Theory]
    [InlineData("model.", "dot")]
    [InlineData("model ", "space")]
    [InlineData("a:b.arpa", "cannot hold")]
    [InlineData("which?.arpa", "cannot hold")]
    [InlineData("NUL.arpa", "device")]
    [InlineData("console.arpa", null)]
    public void NamesThatWindowsWouldMistakeAreKnown(string name, string? fault)
    {
        if (fault is null) Assert.Null(FileNames.WindowsFault(name));
        else Assert.Contains(fault, FileNames.WindowsFault(name));
        if (fault is not null && Machine.IsWindows)
        {
            Assert.Equal("InvalidFileName", Assert.Throws<LmAdaptException>(() => Write(folder.Root + "\\" + name, "")).Id);
        }
    }

    [Theory]
    [InlineData("0.1")]
    [InlineData("138.7312345678901")]
    [InlineData("0.30000000000000004")]
    public void NumbersHaveTheirShortestTextOnEveryRuntime(string text) =>
        Assert.Equal(text, NumberText.RoundTrip(double.Parse(text, CultureInfo.InvariantCulture)));

    private static void Write(string path, string text) => AtomicFile.WriteText(path, new Job(), writer => writer.Write(text));
}
