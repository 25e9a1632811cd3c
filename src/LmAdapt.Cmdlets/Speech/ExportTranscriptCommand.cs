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
        Transcript whole = LmAdapt.Text.Transcript.Concatenate(parts);
        IReadOnlyList<PlannedFile> files = TranscriptExport.Plan(whole, ResolveNewPath(Path), Format);
        // -NoClobber refuses the first file that exists, so those go first, before anything is written.
        foreach ((string file, Action<Job> write) in files.OrderByDescending(file => NoClobber && File.Exists(file.Path)))
        {
            Path = file;
            WriteFile((_, job) => write(job));
        }
    }
}
