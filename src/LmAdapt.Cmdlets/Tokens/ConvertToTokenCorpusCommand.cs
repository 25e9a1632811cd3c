using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.ConvertTo, "TokenCorpus")]
[OutputType(typeof(Corpus))]
public sealed class ConvertToTokenCorpusCommand : CorpusCmdlet
{
    [Parameter(Mandatory = true)]
    public PathInput Tokenizer { get; set; } = null!;

    [Parameter]
    public TokenSpelling Spelling { get; set; }

    private protected override void Process(Corpus corpus)
    {
        string path = OnePath(Tokenizer, nameof(Tokenizer))!;
        WriteObject(Run(job => TokenCorpus.Convert(corpus, TokenSplitter.Open(path, job), Spelling, job)));
    }
}
