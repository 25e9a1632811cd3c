using LmAdapt.Recipes;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "LmReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLmReportCommand : WriterCmdlet
{
    // A source without a row stands for its whole folder.
    private readonly List<(string Folder, Map? Row)> sources = [];

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Alias("OutputDirectory", "InputObject")]
    public PathInput RunDirectory { get; set; } = null!;

    private protected override void Process()
    {
        foreach (object item in RunDirectory.Items)
        {
            if (ResultRows.FolderOf(item) is { } folder) sources.Add((folder, ResultRows.CellsOf((PSObject)item)));
            else sources.AddRange(ResolvePaths(item, "a run folder, or rows as Invoke-LmRecipe gave them").Select(path => (path, (Map?)null)));
        }
    }

    private protected override void End()
    {
        if (sources.Count == 0) throw new LmAdaptException("RunNotFinished", "No results came in. Give a run folder, or pipe in the rows of Invoke-LmRecipe.");
        WriteFile((path, job) =>
        {
            RecipeResults[] runs = [.. sources.GroupBy(source => source.Folder, source => source.Row).Select(rows => Load(rows, job))];
            AtomicFile.WriteText(path, job, page => new ReportPage(page).Write(runs, job));
        });
    }

    private static RecipeResults Load(IGrouping<string, Map?> rows, Job job)
    {
        var whole = RecipeResults.Load(new(rows.Key), job);
        return rows.Any(row => row is null) ? whole : whole.With([.. rows.OfType<Map>()]);
    }
}
