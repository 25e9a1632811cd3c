using System.Text;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "Transcript")]
[OutputType(typeof(Transcript))]
public sealed class ImportTranscriptCommand : ReaderCmdlet
{
    private readonly List<string> paths = [];

    [Parameter]
    public TranscriptFormat Format { get; set; }

    [Parameter]
    [EncodingName]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public SwitchParameter Normalize { get; set; }

    private protected override void Process() => paths.AddRange(Paths());

    private protected override void End()
    {
        if (paths.Count == 0) return;
        Transcript transcript = Run(job => TranscriptFile.Read(paths, job, Format, Encoding));
        WriteObject(Normalize ? Run(_ => new ScoringOptions { Normalize = true }.Prepare(transcript)) : transcript);
    }
}
