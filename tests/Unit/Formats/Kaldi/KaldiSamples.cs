using LmAdapt.Estimation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Formats.Kaldi;

/// <summary>Files that Kaldi's programs made, a folder to lay them out in, and the warnings of the test's job.</summary>
public abstract class KaldiSamples : IDisposable
{
    private protected KaldiSamples() => Job = new Job { OnWarning = Warnings.Add };

    private protected static LanguageModel Base { get; } = ModelFile.Read(Sample("base.arpa"), new Job());

    private protected TempFolder Folder { get; } = new();

    private protected List<string> Warnings { get; } = [];

    private protected Job Job { get; }

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    internal static string Sample(string name) => Outside.Checkout("tests/Unit/Formats/Kaldi/Samples/" + name);

    /// <summary>A model that prefers peas where <see cref="Base"/> prefers beans, and has two words that no graph here has.</summary>
    private protected static BackoffModel Peas()
    {
        string[] lines = [.. Enumerable.Repeat("we plant peas", 20), "we keep bees today", "we plant beans", "hives [unk]", "we plant okra okra kale"];
        return Estimator.Estimate(Corpus.FromLines(lines), new() { Order = 3, Smoothing = Smoothing.WittenBell }, new Job());
    }

    /// <summary>Lays files out as <c>place=sample</c>. A place without a sample gets a file that only has to be copied.</summary>
    private protected string Lay(string name, string files)
    {
        foreach (string[] parts in files.Split(' ').Select(file => file.Split('=')))
        {
            if (parts.Length == 2) Folder.Write($"{name}/{parts[0]}", File.ReadAllBytes(Sample(parts[1])));
            else Folder.Write($"{name}/{parts[0]}", $"the content of {parts[0]}");
        }

        return Folder[name];
    }

    private protected LmAdaptException Refusal(string path) => Assert.Throws<LmAdaptException>(() => ModelFile.Read(path, Job));
}
