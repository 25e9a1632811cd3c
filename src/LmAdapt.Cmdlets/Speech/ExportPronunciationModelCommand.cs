using LmAdapt.Speech;
using LmAdapt.Storage;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "PronunciationModel", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPronunciationModelCommand : WriterCmdlet
{
    private readonly List<object> inputs = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PronunciationModelInput PronunciationModel { get; set; } = null!;

    private protected override void Process() => inputs.AddRange(PronunciationModel.Items);

    private protected override void End()
    {
        if (inputs.Count == 0) return;
        PronunciationModel model = Open(new PronunciationModelInput(inputs));
        WriteFile((path, job) => StoreFile.Write(path, model, job));
    }
}
