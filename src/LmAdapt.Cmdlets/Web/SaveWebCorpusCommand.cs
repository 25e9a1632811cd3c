using LmAdapt.Web;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Save, "WebCorpus", DefaultParameterSetName = Given, SupportsShouldProcess = true)]
[OutputType(typeof(WebPage))]
public sealed class SaveWebCorpusCommand : LmCmdlet
{
    private const string Given = "Uri", Searched = "Search";

    private readonly List<string> wanted = [];

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    [Parameter(Mandatory = true, ParameterSetName = Given, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true), AllowEmptyString]
    [Alias("Url")]
    public string[] Uri { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = Searched, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true), AllowEmptyString]
    public string[] Term { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = Searched)]
    public string? SearchUri { get; set; }

    [Parameter(ParameterSetName = Searched), ValidateRange(1, 1000)]
    public int ResultsPerTerm { get; set; } = WebOptions.Default.ResultsPerTerm;

    [Parameter(ParameterSetName = Searched)]
    public string? Language { get; set; }

    [Parameter, ValidateRange(0.0, 3600.0)]
    public double Delay { get; set; } = WebOptions.Default.Delay.TotalSeconds;

    [Parameter, ValidateRange(0.001, 3600.0)]
    public double Timeout { get; set; } = WebOptions.Default.Timeout.TotalSeconds;

    [Parameter, ValidateRange(0.0, 86400.0)]
    public double MaxWait { get; set; } = WebOptions.Default.LongestWait.TotalSeconds;

    [Parameter, ValidateRange(1, LmAdapt.Text.InputLimits.LongestPage)]
    public int MaxPageSize { get; set; } = WebOptions.Default.MaxPageSize;

    [Parameter, ValidatePattern(@"^[ -~]+\z")]
    public string? Contact { get; set; }

    private protected override void Process() => wanted.AddRange((SearchUri is null ? Uri : Term).Where(item => !string.IsNullOrWhiteSpace(item)));

    private protected override void End()
    {
        string folder = ResolveNewPath(Path);
        if (wanted.Count == 0) throw new LmAdaptException("NothingToFetch", "There is nothing to fetch. Give addresses in -Uri, or -Term with -SearchUri.");
        if (!ShouldProcess(folder)) return;
        var options = new WebOptions
        {
            Delay = TimeSpan.FromSeconds(Delay),
            Timeout = TimeSpan.FromSeconds(Timeout),
            LongestWait = TimeSpan.FromSeconds(MaxWait),
            MaxPageSize = MaxPageSize,
            ResultsPerTerm = ResultsPerTerm,
            Language = Language,
            UserAgent = WebOptions.Default.UserAgent + (Contact is null ? "" : $" ({Contact})"),
        };
        WriteObject(Run(job => Save(folder, options, job)), enumerateCollection: true);
    }

    private IReadOnlyList<WebPage> Save(string folder, WebOptions options, Job job)
    {
        using var corpus = new WebCorpus(folder, options, job);
        return SearchUri is null ? corpus.Save(wanted) : corpus.Search(SearchUri, wanted);
    }
}
