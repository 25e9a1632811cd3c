using LmAdapt.Adaptation;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "PoolIndex")]
[OutputType(typeof(PoolIndex))]
public sealed class ImportPoolIndexCommand : ReaderCmdlet
{
    private protected override void Process()
    {
        foreach (string file in Files()) WriteObject(Run(job => PoolIndex.Open(file, job)));
    }
}
