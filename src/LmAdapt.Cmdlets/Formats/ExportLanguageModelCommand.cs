using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "LanguageModel", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLanguageModelCommand : WriterCmdlet
{
    private readonly List<ModelInput> inputs = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public ModelInput Model { get; set; } = null!;

    [Parameter]
    public ModelFormat Format { get; set; }

    [Parameter]
    [ValidateRange(2, 16)]
    public int QuantizeBits { get; set; }

    [Parameter]
    [ValidateRange(Workspace.SmallestLimit, long.MaxValue)]
    public long MemoryLimit { get; set; }

    private protected override long MemoryLimitBytes => MemoryLimit;

    private protected override void Process() => inputs.Add(Model);

    private protected override void End()
    {
        if (inputs.Count == 0) return;
        LanguageModel model = Open(new ModelInput(inputs));
        ModelFormat format = IsBound(nameof(Format)) ? Format : QuantizeBits > 0 ? ModelFormat.Binary : ModelFile.FormatOf(Path);
        WriteFile((path, job) => ModelFile.Write(path, model, format, job, QuantizeBits));
    }
}
