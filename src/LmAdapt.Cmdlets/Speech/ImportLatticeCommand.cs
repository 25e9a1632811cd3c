using System.Text;
using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Import, "Lattice")]
[OutputType(typeof(Lattice))]
public sealed class ImportLatticeCommand : ReaderCmdlet
{
    [Parameter]
    [ValidateNotNull]
    public string[] Ignore { get; set; } = [];

    [Parameter]
    [ValidateRange(1.000001, 1e6)]
    public double? LogBase { get; set; }

    [Parameter]
    public SwitchParameter IdFromHeader { get; set; }

    [Parameter, EncodingName, ArgumentCompleter(typeof(EncodingCompleter))]
    public Encoding? Encoding { get; set; }

    private protected override void Process()
    {
        IReadOnlyList<string> paths = Paths();
        var options = new LatticeReadOptions { Ignore = Ignore, LogBase = LogBase, IdFromHeader = IdFromHeader, Encoding = Encoding };
        WriteObject(Run(job => LatticeFile.ReadAll(paths, options, job)), enumerateCollection: true);
    }
}
