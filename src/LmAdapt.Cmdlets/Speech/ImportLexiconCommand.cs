using System.Text;
using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "Lexicon")]
[OutputType(typeof(Lexicon))]
public sealed class ImportLexiconCommand : ReaderCmdlet
{
    private readonly List<string> files = [];

    [Parameter]
    public LexiconFormat Format { get; set; }

    [Parameter]
    [EncodingName]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public SwitchParameter Normalize { get; set; }

    private protected override void Process() => files.AddRange(Files());

    private protected override void End()
    {
        if (files.Count == 0) return;
        Lexicon lexicon = Run(job => Lexicon.Concatenate([.. files.Select(file => LexiconFile.Read(file, job, Format, Encoding))]));
        WriteObject(Normalize ? lexicon.Normalized() : lexicon);
    }
}
