using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "LanguageModel")]
[OutputType(typeof(LanguageModel))]
public sealed class ImportLanguageModelCommand : ReaderCmdlet
{
    private protected override void Process()
    {
        foreach (string path in Files()) WriteObject(Run(job => ModelFile.Read(path, job)));
    }
}
