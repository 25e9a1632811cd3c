using LmAdapt.Counting;
using LmAdapt.Selection;
using LmAdapt.Text;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsCommon.Select, "RelativeEntropySentence")]
[OutputType(typeof(SelectedCorpus), typeof(NGramCounts), typeof(string))]
public sealed class SelectRelativeEntropySentenceCommand : SelectionCmdlet
{
    private readonly List<NGramCounts> counts = [];
    private RelativeEntropyOptions options = null!;
    private StreamingSelector? stream;
    private bool hasText;

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double Alpha { get; set; } = RelativeEntropyOptions.Default.Alpha;

    [Parameter]
    [ValidateRange(1, 250)]
    public int Pass { get; set; }

    [Parameter]
    public SwitchParameter Literal { get; set; }

    [Parameter]
    public SwitchParameter Exact { get; set; }

    [Parameter]
    [ValidateRange(1, long.MaxValue)]
    public long SmoothEvery { get; set; }

    [Parameter]
    public SelectionUnit Unit { get; set; }

    [Parameter]
    public SwitchParameter Ranked { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1000.0)]
    public double RankWeight { get; set; }

    [Parameter]
    public SwitchParameter Proportional { get; set; }

    [Parameter]
    public SwitchParameter Stream { get; set; }

    [Parameter]
    [ValidateRange(1, 101)]
    public int Voter { get; set; } = StreamingSelector.DefaultVoters;

    private protected override void Begin()
    {
        if (Stream) Refuse("-Stream", nameof(HeldOut), nameof(Pass), nameof(Literal), nameof(Unit), nameof(Ranked), nameof(RankWeight));
        else Refuse("a pool that is not read by -Stream", nameof(Voter));
        if (!(Alpha > 0)) throw new LmAdaptException("EmptySelection", "With an -Alpha of 0 no sentence changes the divergence. Give one from 0.95 to 1.");
        base.Begin();
        options = new()
        {
            Order = IsBound(nameof(Order)) ? Order : RelativeEntropyOptions.Default.Order,
            Alpha = Alpha,
            Fraction = GivenFraction,
            Passes = IsBound(nameof(Pass)) ? Pass : null,
            Literal = Literal,
            Exact = Exact,
            SmoothEvery = SmoothEvery,
            Unit = Unit,
            Ranked = Ranked,
            RankWeight = RankWeight,
            Proportional = Proportional,
            Seed = Seed,
        };
        if (Stream) stream = Run(job => new StreamingSelector(Domain.Read(job), Voter, options, job));
    }

    private protected override void Process()
    {
        if (stream is not null)
        {
            foreach (object item in Corpus.Items) Filter(stream, item);
        }
        else if (Corpus.Items.All(item => item is NGramCounts))
        {
            counts.AddRange(Corpus.Items.Cast<NGramCounts>());
        }
        else
        {
            hasText = true;
            base.Process();
        }
    }

    private protected override void End()
    {
        if (stream is not null) stream.Finish();
        else if (counts.Count > 0) SelectCounts();
        else base.End();
    }

    private protected override void Process(Corpus corpus) => WriteObject(Run(job => RelativeEntropySelection.Select(corpus, Domain, Judge, options, job)));

    private void SelectCounts()
    {
        if (hasText) throw new LmAdaptException("WrongInputType", "The pool is part text and part counts. Count the text too, with New-NGramCount.");
        Refuse("counts as the pool", nameof(Unit), nameof(Ranked), nameof(RankWeight));
        WriteObject(Run(job => RelativeEntropySelection.Select(NGramCounts.Merge(counts, job), Domain, Judge, options, job)));
    }

    private void Filter(StreamingSelector selector, object item)
    {
        if (item is string text && IsPiped(Corpus))
        {
            foreach (string line in text.Split('\n').Where(selector.Offer)) WriteObject(line);
            return;
        }

        Corpus corpus = Open(new CorpusInput(item));
        WriteEach(job => selector.Filter(corpus, job));
    }
}
