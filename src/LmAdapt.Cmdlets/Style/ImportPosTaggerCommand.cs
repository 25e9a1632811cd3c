using LmAdapt.Style;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "PosTagger")]
[OutputType(typeof(PosTagger))]
public sealed class ImportPosTaggerCommand : ReaderCmdlet
{
    private protected override void Process()
    {
        foreach (string path in Files()) WriteObject(Run(job => PosTagger.Open(path, job)));
    }
}
