using LmAdapt.Counting;
using LmAdapt.Formats;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "NGramCount")]
[OutputType(typeof(NGramCounts))]
public sealed class ImportNGramCountCommand : ReaderCmdlet
{
    private readonly List<string> paths = [];

    [Parameter]
    [ValidateRange(1, NGramTrie.MaxOrder)]
    public int Order { get; set; }

    [Parameter]
    [ValidateRange(Workspace.SmallestLimit, long.MaxValue)]
    public long MemoryLimit { get; set; }

    private protected override long MemoryLimitBytes => MemoryLimit;

    private protected override void Process() => paths.AddRange(Paths());

    private protected override void End() => WriteObject(Run(job => CountFile.Read(paths, Order > 0 ? Order : null, job)));
}
