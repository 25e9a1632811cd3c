using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Merge, "TextCorpus")]
[OutputType(typeof(Corpus))]
public sealed class MergeTextCorpusCommand : LmCmdlet
{
    private readonly List<Corpus> parts = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public CorpusInput Corpus { get; set; } = null!;

    private protected override void Process() => parts.AddRange(Corpus.Items.Select(item => Open(new CorpusInput(item))));

    private protected override void End() => WriteObject(Run(job => CorpusUnion.Of(parts, job)));
}
