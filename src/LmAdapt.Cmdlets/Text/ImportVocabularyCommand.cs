using LmAdapt.Formats;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "Vocabulary")]
[OutputType(typeof(Vocabulary))]
public sealed class ImportVocabularyCommand : ReaderCmdlet
{
    [Parameter]
    public SwitchParameter Closed { get; set; }

    private protected override void Process()
    {
        foreach (string path in Files())
        {
            Vocabulary vocabulary = Run(job => VocabularyFile.Read(path, job));
            WriteObject(IsBound(nameof(Closed)) ? vocabulary.WithClosure(Closed) : vocabulary);
        }
    }
}
