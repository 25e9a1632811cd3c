namespace LmAdapt.Tests.Runtime;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = folder.Write("model.arpa", "old");
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => AtomicFile.Write(path, new Job(), stream =>
        {
            stream.WriteByte(1);
            throw new IOException("No space left on device");
        }));
        Assert.Equal(("WriteFailed", path), (error.Id, error.Path));
        AssertOnly(path, "old");
    }

    [Fact]
    public void A_cancelled_write_leaves_the_old_file_and_nothing_else()
    {
        string path = folder.Write("model.arpa", "old");
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(path, new Job { Cancellation = stop.Token }, _ => stop.Cancel()));
        AssertOnly(path, "old");
    }

    [Fact]
    public void The_next_write_clears_what_a_killed_one_left()
    {
        folder.Write(".model.arpa.0badf00d.lmadapt-partial", "half");
        AtomicFile.WriteText(folder["model.arpa"], new Job(), writer => writer.Write("new"));
        AssertOnly(folder["model.arpa"], "new");
    }

    private void AssertOnly(string path, string content)
    {
        Assert.Equal([path], Directory.GetFiles(folder.Root));
        Assert.Equal(content, File.ReadAllText(path));
    }
}
