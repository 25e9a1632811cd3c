namespace LmAdapt.Cmdlets;

/// <summary>A cmdlet that writes one file. Its [Cmdlet] attribute sets SupportsShouldProcess.</summary>
public abstract class WriterCmdlet : LmCmdlet
{
    private protected WriterCmdlet()
    {
    }

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    /// <summary>Applies -WhatIf, -NoClobber and -PassThru around <paramref name="write"/>, which gets the full path and uses <see cref="AtomicFile"/>.</summary>
    private protected void WriteFile(Action<string, Job> write)
    {
        FileNames.RequireWritable(Path);
        string path = ResolveNewPath(Path);
        if (NoClobber && (File.Exists(path) || Directory.Exists(path))) throw new LmAdaptException("FileExists", "The file exists. Choose another name, or leave out -NoClobber.", path);
        if (!ShouldProcess(path)) return;
        Run(job => write(path, job));
        if (PassThru) WriteObject(InvokeProvider.Item.Get([path], force: true, literalPath: true)[0]);
    }
}
