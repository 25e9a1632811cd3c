using LmAdapt.Adaptation;
using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Compress, "LanguageModel", DefaultParameterSetName = nameof(MaxNGram))]
[OutputType(typeof(BackoffModel))]
public sealed class CompressLanguageModelCommand : ModelCmdlet
{
    private const long Kilobyte = 1024;

    private string? original;

    [Parameter(Mandatory = true, ParameterSetName = nameof(Threshold))]
    [ValidateRange(0.0, 1.0)]
    public double Threshold { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(MaxNGram))]
    [ValidateRange(1, long.MaxValue)]
    public long MaxNGram { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(MaxSize))]
    [ValidateRange(1, long.MaxValue)]
    public long MaxSize { get; set; }

    [Parameter(ParameterSetName = nameof(MaxSize))]
    public ModelFormat Format { get; set; }

    [Parameter(ParameterSetName = nameof(MaxSize))]
    public PathInput? Like { get; set; }

    [Parameter(ParameterSetName = nameof(MaxSize))]
    [ValidateRange(2, 16)]
    public int QuantizeBits { get; set; }

    [Parameter]
    public SwitchParameter NoRefit { get; set; }

    private protected override void Begin() => original = OnePath(Like, nameof(Like));

    private protected override void Process(LanguageModel model)
    {
        ModelFormat? format = IsBound(nameof(Format)) ? Format : null;
        WriteObject(Run(job => Prune(model, format, job)));
    }

    private BackoffModel Prune(LanguageModel model, ModelFormat? format, Job job)
    {
        if (MaxSize > 0) return SizeFitting.Prune(model, MaxSize, ModelFile.Sizer(format, original, QuantizeBits, job), !NoRefit, job);
        if (MaxNGram == 0) return Pruning.Label(Pruning.ToThreshold(model, Threshold, job, !NoRefit), model, job);
        BackoffModel pruned = Pruning.Label(Pruning.ToSize(model, MaxNGram, job, !NoRefit), model, job);
        long count = pruned.NGramCount.Sum();

        // PowerShell turns 20MB into a plain number, which is a whole number of kilobytes.
        if (count < MaxNGram || MaxNGram % Kilobyte == 0)
        {
            string outcome = count < MaxNGram ? $"The model has only {count} n-grams, so none was dropped." : $"{count} n-grams were kept.";
            job.Warn($"{model.Name}: {outcome} -MaxNGram counts n-grams. For the bytes of a file, use -MaxSize.");
        }

        return pruned;
    }
}
