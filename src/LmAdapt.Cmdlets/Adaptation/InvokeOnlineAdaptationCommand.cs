using LmAdapt.Adaptation;
using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "OnlineAdaptation", DefaultParameterSetName = nameof(Text))]
[OutputType(typeof(PerplexityResult), ParameterSetName = [nameof(Text)])]
[OutputType(typeof(Transcript), ParameterSetName = [nameof(Lattice)])]
public sealed class InvokeOnlineAdaptationCommand : CacheCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Text))]
    public CorpusInput? Text { get; set; }

    [Parameter(ParameterSetName = nameof(Text))]
    public CorpusInput? FirstPass { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Lattice))]
    public LatticeInput? Lattice { get; set; }

    [Parameter(ParameterSetName = nameof(Lattice))]
    public TranscriptInput? Reference { get; set; }

    [Parameter(ParameterSetName = nameof(Lattice))]
    [ValidateRange(0.0, 1e9)]
    public double? LmFactor { get; set; }

    [Parameter(ParameterSetName = nameof(Lattice))]
    [ValidateRange(-1e9, 1e9)]
    public double? InsertionPenalty { get; set; }

    [Parameter(ParameterSetName = nameof(Lattice))]
    [ValidateRange(0.0, double.MaxValue)]
    public double? Beam { get; set; }

    private protected override void Process(LanguageModel model)
    {
        bool setsCache = new[] { nameof(CacheWeight), nameof(Beta), nameof(CacheSize), nameof(TuneOn) }.Any(IsBound);
        LanguageModel online = model.HasMemory && !setsCache ? model : AddCache(model, CacheMethod.Mde);
        if (Lattice is null)
        {
            (Corpus text, Corpus? firstPass) = (Open(Text!), FirstPass is null ? null : Open(FirstPass));
            WriteObject(Run(job => OnlineAdaptation.Measure(online, text, firstPass, job)));
            return;
        }

        Lattice[] lattices = Open(Lattice);
        var options = new RescoringOptions { LmFactor = LmFactor, InsertionPenalty = InsertionPenalty, Beam = Beam, Supervision = Reference is null ? null : Open(Reference) };
        WriteObject(Run(job => new Rescorer(lattices, online, job).BestPaths(options)));
    }
}
