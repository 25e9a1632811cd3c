using LmAdapt.Formats;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "Vocabulary", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportVocabularyCommand : WriterCmdlet
{
    private readonly List<VocabularyInput> inputs = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public VocabularyInput Vocabulary { get; set; } = null!;

    private protected override void Process() => inputs.Add(Vocabulary);

    private protected override void End()
    {
        if (Open(new VocabularyInput(inputs)) is Vocabulary vocabulary) WriteFile((path, job) => VocabularyFile.Write(path, vocabulary, job));
    }
}
