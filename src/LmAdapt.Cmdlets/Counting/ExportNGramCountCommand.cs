using LmAdapt.Counting;
using LmAdapt.Formats;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "NGramCount", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo), typeof(DirectoryInfo))]
public sealed class ExportNGramCountCommand : WriterCmdlet
{
    private readonly List<CountInput> inputs = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public CountInput Count { get; set; } = null!;

    [Parameter]
    public CountFormat Format { get; set; }

    private protected override void Process() => inputs.Add(Count);

    private protected override void End()
    {
        if (inputs.Count == 0) return;
        NGramCounts counts = Open(new CountInput(inputs));
        CountFormat format = !IsBound(nameof(Format)) && ModelFile.FormatOf(Path) == ModelFormat.Binary ? CountFormat.Binary : Format;
        WriteFile((path, job) => CountFile.Write(counts, path, format, job));
    }
}
