using LmAdapt.Recipes;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsData.Export, "LmReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportLmReportCommand : WriterCmdlet
{
    private readonly List<string> folders = [];

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Alias("OutputDirectory", "InputObject")]
    public PathInput RunDirectory { get; set; } = null!;

    private protected override void Process() => folders.AddRange(RunDirectory.Items.SelectMany(item =>
        ResultRows.FolderOf(item) is { } folder ? [folder] : ResolvePaths(item, "a run folder, or rows as Invoke-LmRecipe gave them")));

    private protected override void End()
    {
        if (folders.Count == 0) throw new LmAdaptException("RunNotFinished", "No results came in. Give a run folder, or pipe in the rows of Invoke-LmRecipe.");
        WriteFile((path, job) =>
        {
            RecipeResults[] runs = [.. folders.Distinct().Select(folder => RecipeResults.Load(new(folder), job))];
            AtomicFile.WriteText(path, job, page => new ReportPage(page).Write(runs, job));
        });
    }
}
