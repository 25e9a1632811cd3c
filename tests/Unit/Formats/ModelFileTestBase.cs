using System.Text;
using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Tests.Formats;

/// <summary>A folder, a job that keeps its messages, and the steps that tests of model files share.</summary>
public abstract class ModelFileTestBase : IDisposable
{
    protected ModelFileTestBase() => Job = new() { OnWarning = Warnings.Add };

    protected TempFolder Folder { get; } = new();

    protected List<string> Warnings { get; } = [];

    protected Job Job { get; }

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Sample(string name) => Outside.Checkout($"tests/Unit/Formats/Samples/{name}");

    protected static LmAdaptException Refusal(Action action) => Assert.Throws<LmAdaptException>(action);

    protected LanguageModel Read(string path) => ModelFile.Read(path, Job);

    protected string Write(string name, LanguageModel model, ModelFormat format)
    {
        ModelFile.Write(Folder[name], model, format, Job);
        return Folder[name];
    }

    protected string WriteLike(string name, LanguageModel model, string original)
    {
        ModelFile.WriteLike(Folder[name], model, original, Job);
        return Folder[name];
    }

    protected string ArpaText(LanguageModel model) =>
        Encoding.UTF8.GetString(File.ReadAllBytes(Write("as-text.arpa", model, ModelFormat.Arpa)));

    /// <summary>A copy of a file with some bytes changed.</summary>
    protected string Altered(string path, Action<byte[]> change)
    {
        byte[] bytes = File.ReadAllBytes(path);
        change(bytes);
        return Folder.Write("altered", bytes);
    }
}
