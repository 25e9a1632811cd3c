using System.Management.Automation;
using System.Management.Automation.Runspaces;
using LmAdapt.Cmdlets;
using LmAdapt.Models;

namespace LmAdapt.Tests.Hosted;

/// <summary>The cmdlets in a hosted PowerShell, as a program embeds them: streams, error records and stopping.</summary>
public sealed class PipelineTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly PowerShell shell = PowerShell.Create(InitialSessionState.CreateDefault2());

    public PipelineTests()
    {
        shell.AddCommand("Import-Module").AddParameter("Assembly", typeof(LmCmdlet).Assembly).Invoke();
        shell.Commands.Clear();
    }

    public void Dispose()
    {
        shell.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Piped_strings_are_sentences_and_a_tiny_text_warns_once()
    {
        BackoffModel model = Assert.Single(shell.AddCommand("New-LanguageModel").Invoke<BackoffModel>(new[] { "red fox runs", "", "blue owl sleeps" }));
        Assert.Equal([9, 8, 6], model.NGramCount);
        Assert.Single(shell.Streams.Warning);
    }

    [Fact]
    public void An_error_record_carries_id_category_file_and_line()
    {
        string path = folder.Write("broken.arpa", "\\data\\\nngram 1=1\n\n\\1-grams:\n0.5 a\n\\end\\\n");
        ErrorRecord record = Assert.Throws<CmdletInvocationException>(() => shell.AddCommand("Import-LanguageModel").AddArgument(path).Invoke()).ErrorRecord;
        Assert.StartsWith("InvalidArpa,", record.FullyQualifiedErrorId);
        Assert.Equal((ErrorCategory.InvalidData, path), (record.CategoryInfo.Category, record.TargetObject));
        Assert.StartsWith($"{path}, line 5: ", record.Exception.Message);
    }

    [Fact]
    public void Stopping_ends_long_work_and_leaves_the_old_file()
    {
        string path = folder.Write("model.arpa", "old");
        shell.AddScript("param($path) 'a b', 'b a' | New-LanguageModel | Get-RandomSentence -Count 2000000000 -AsCorpus | New-LanguageModel | Export-LanguageModel $path").AddArgument(path);
        using var working = new ManualResetEventSlim();
        shell.Streams.Progress.DataAdded += (_, _) => working.Set();
        IAsyncResult running = shell.BeginInvoke();
        Assert.True(working.Wait(TimeSpan.FromMinutes(1)));
        shell.Stop();
        Assert.Throws<PipelineStoppedException>(() => shell.EndInvoke(running));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
        Assert.Equal("old", File.ReadAllText(path));
    }
}
