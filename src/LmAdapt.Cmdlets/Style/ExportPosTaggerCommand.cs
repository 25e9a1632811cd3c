using LmAdapt.Storage;
using LmAdapt.Style;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "PosTagger", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPosTaggerCommand : WriterCmdlet
{
    private readonly List<TaggerInput> inputs = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public TaggerInput Tagger { get; set; } = null!;

    private protected override void Process() => inputs.Add(Tagger);

    private protected override void End()
    {
        if (inputs.Count == 0) return;
        PosTagger tagger = Open(new TaggerInput(inputs));
        WriteFile((path, job) => StoreFile.Write(path, tagger, job));
    }
}
