using LmAdapt.Adaptation;
using LmAdapt.Recipes;
using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "LmReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLmReportCommand : WriterCmdlet
{
    private const string Expected = "a run folder, rows as Invoke-LmRecipe gave them, an adapted model or transcript, or a comparison";

    // A run without a row stands for its whole folder.
    private readonly List<(string Folder, Map? Row)> runs = [];
    private readonly List<AdaptationAccount> accounts = [];
    private readonly List<AdaptedTranscript> transcripts = [];
    private readonly List<WordErrorComparison> comparisons = [];

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Alias("OutputDirectory", "InputObject")]
    public PathInput RunDirectory { get; set; } = null!;

    private protected override void Process()
    {
        foreach (object item in RunDirectory.Items) Add(item);
    }

    private protected override void End()
    {
        if (runs.Count + accounts.Count + comparisons.Count == 0)
        {
            throw new LmAdaptException("RunNotFinished", "No results came in. Give a run folder, or pipe in the rows of Invoke-LmRecipe.");
        }

        WriteFile((path, job) =>
        {
            List<RecipeResults> parts = [.. comparisons.Select(ComparisonReport.Of)];
            if (accounts.Count > 0) parts.Add(AdaptationReport.Of(accounts, transcripts));
            parts.AddRange(runs.GroupBy(run => run.Folder, run => run.Row).Select(rows => Load(rows, job)));
            AtomicFile.WriteText(path, job, page => new ReportPage(page).Write(parts, job));
        });
    }

    private static RecipeResults Load(IGrouping<string, Map?> rows, Job job)
    {
        var whole = RecipeResults.Load(new(rows.Key), job);
        return rows.Any(row => row is null) ? whole : whole.With([.. rows.OfType<Map>()]);
    }

    private void Add(object item)
    {
        switch (item)
        {
            case WordErrorComparison comparison:
                comparisons.Add(comparison);
                break;
            case AdaptedTranscript transcript:
                transcripts.Add(transcript);
                accounts.Add(transcript.Account);
                break;
            case AdaptedModel model:
                accounts.Add(model.Account);
                break;
            case AdaptationAccount account:
                accounts.Add(account);
                break;
            case PSObject row when ResultRows.FolderOf(row) is { } folder:
                runs.Add((folder, ResultRows.CellsOf(row)));
                break;
            default:
                runs.AddRange(ResolvePaths(item, Expected).Select(path => (path, (Map?)null)));
                break;
        }
    }
}
