using LmAdapt.Counting;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Merge, "NGramCount")]
[OutputType(typeof(NGramCounts))]
public sealed class MergeNGramCountCommand : LmCmdlet
{
    private readonly List<CountInput> inputs = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public CountInput Count { get; set; } = null!;

    [Parameter]
    [ValidateRange(Workspace.SmallestLimit, long.MaxValue)]
    public long MemoryLimit { get; set; }

    private protected override long MemoryLimitBytes => MemoryLimit;

    private protected override void Process() => inputs.Add(Count);

    private protected override void End() => WriteObject(Open(new CountInput(inputs)));
}
