using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Get, "RandomSentence")]
[OutputType(typeof(string), typeof(Corpus))]
public sealed class GetRandomSentenceCommand : ModelCmdlet
{
    private const int Batch = 1 << 15;

    [Parameter(Position = 0)]
    [ValidateRange(1, int.MaxValue)]
    public int Count { get; set; } = 1;

    [Parameter]
    [ValidateRange(1, 1_000_000)]
    public int MaxWords { get; set; } = 1000;

    [Parameter]
    public int Seed { get; set; } = Guid.NewGuid().GetHashCode();

    [Parameter]
    public SwitchParameter AsCorpus { get; set; }

    private protected override void Process(LanguageModel model)
    {
        using SentenceSampler sampler = Run(job => new SentenceSampler(model, job));
        if (AsCorpus)
        {
            WriteObject(new Corpus($"sample of {model.Name}", Run(_ => sampler.Sample(0, Count, MaxWords, Seed))));
            return;
        }

        for (long first = 0; first < Count; first += Batch)
        {
            SentenceList sentences = Run(_ => sampler.Sample(first, (int)Math.Min(Batch, Count - first), MaxWords, Seed));
            for (int i = 0; i < sentences.Count; i++) WriteObject(sentences.Text(i));
        }
    }
}
