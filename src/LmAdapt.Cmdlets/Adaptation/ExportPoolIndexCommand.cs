using LmAdapt.Adaptation;
using LmAdapt.Storage;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "PoolIndex", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPoolIndexCommand : WriterCmdlet
{
    private PoolIndex? only;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PoolIndex Index { get; set; } = null!;

    private protected override void Process() =>
        only = only is null ? Index : throw new LmAdaptException("OneIndexExpected", "A file holds one index. Give all the text to one New-PoolIndex.");

    private protected override void End()
    {
        if (only is not null) WriteFile((path, job) => StoreFile.Write(path, only, job));
    }
}
