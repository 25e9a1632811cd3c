using System.Text;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "Transcript")]
[OutputType(typeof(Transcript))]
public sealed class ImportTranscriptCommand : ReaderCmdlet
{
    private readonly List<Transcript> parts = [];

    [Parameter]
    public TranscriptFormat Format { get; set; }

    [Parameter]
    [EncodingName]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public SwitchParameter Normalize { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Column { get; set; }

    private protected override void Process()
    {
        string[] paths = [.. Paths()];
        var options = new TranscriptReadOptions { Format = Format, Encoding = Encoding, Column = Column };
        if (paths.Length > 0) parts.Add(Run(job => TranscriptFile.Read(paths, options, job)));
    }

    private protected override void End()
    {
        if (parts.Count == 0) return;
        Transcript transcript = Transcript.Concatenate(parts);
        WriteObject(Normalize ? Run(_ => new ScoringOptions { Normalize = true }.Respell(transcript)) : transcript);
    }
}
