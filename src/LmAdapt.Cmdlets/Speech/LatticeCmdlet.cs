using LmAdapt.Models;
using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

/// <summary>Lattices, or paths of lattice files or N-best lists.</summary>
public sealed class LatticeInput(object? value) : Input(value)
{
    public LatticeInput()
        : this(null)
    {
    }
}

/// <summary>A cmdlet that searches lattices with each of its models. Whichever of the two is not an argument may be piped.</summary>
public abstract class LatticeCmdlet : LmCmdlet
{
    private readonly List<object> piped = [];
    private Lattice[]? given;

    private protected LatticeCmdlet()
    {
    }

    [Parameter(ValueFromPipeline = true)]
    public ModelInput? Model { get; set; }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public LatticeInput Lattice { get; set; } = null!;

    [Parameter]
    [ValidateRange(0.0, 1e9)]
    public double? LmFactor { get; set; }

    [Parameter]
    [ValidateRange(-1e9, 1e9)]
    public double? InsertionPenalty { get; set; }

    [Parameter]
    [ValidateRange(0.0, double.MaxValue)]
    public double? Beam { get; set; }

    private protected RescoringOptions Options => new() { LmFactor = LmFactor, InsertionPenalty = InsertionPenalty, Beam = Beam };

    private protected sealed override void Process()
    {
        if (!IsPiped(Lattice))
        {
            SearchWithEach(Model, given ??= Open(Lattice));
            return;
        }

        piped.AddRange(Lattice.Items);
        // With neither as an argument, PowerShell binds each piped lattice to both parameters.
        if (Model is not null && IsPiped(Model)) Model = null;
    }

    private protected sealed override void End()
    {
        if (piped.Count > 0) SearchWithEach(Model, Open(new LatticeInput(piped)));
    }

    private protected abstract void Search(LanguageModel? model, Lattice[] lattices);

    private void SearchWithEach(ModelInput? models, Lattice[] lattices)
    {
        if (models is null) Search(null, lattices);
        else foreach (LanguageModel model in OpenAll(models)) Search(model, lattices);
    }
}

public abstract partial class LmCmdlet
{
    private protected Lattice[] Open(LatticeInput input)
    {
        string[] paths = [.. input.Items.Where(item => item is not Lattice).SelectMany(item => ResolvePaths(item, "a lattice or a path"))];
        Lattice[] lattices = [.. input.Items.OfType<Lattice>(), .. Run(job => LatticeFile.ReadAll(paths, LatticeReadOptions.Default, job))];
        return lattices.Length > 0 ? lattices : throw new LmAdaptException("NoLattice", "No lattice was given. Name a file or a folder of them.");
    }
}
