using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "Transcript", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTranscriptCommand : WriterCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public TranscriptInput Transcript { get; set; } = null!;

    [Parameter]
    public TranscriptFormat Format { get; set; }

    private protected override void Process() => Collect(Transcript);

    private protected override void End()
    {
        if (CollectedTranscripts() is not { Count: > 0 } parts) return;
        foreach ((string file, Action<Job> write) in TranscriptFile.Plan(LmAdapt.Text.Transcript.Concatenate(parts), ResolveNewPath(Path), Format))
        {
            Path = file;
            WriteFile((_, job) => write(job));
        }
    }
}
