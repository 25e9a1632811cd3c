using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "LanguageModel")]
[OutputType(typeof(LanguageModel))]
public sealed class ImportLanguageModelCommand : ReaderCmdlet
{
    private string? wordFile;
    private Vocabulary? words;

    [Parameter]
    public VocabularyInput? Vocabulary { get; set; }

    // One file stays a file, because a vocabulary would lose the numbers in Kaldi's words.txt.
    private protected override void Begin()
    {
        if (Vocabulary?.Items is [string or FileInfo] && ResolveFiles(Vocabulary.Items[0]) is [string file]) wordFile = file;
        else words = Open(Vocabulary);
    }

    private protected override void Process()
    {
        foreach (string path in Paths().SelectMany(ModelFile.Find))
        {
            WriteObject(Run(job => ModelFile.Read(new ModelSource(path, job) { WordFile = wordFile, Words = words }, job)));
        }
    }
}
