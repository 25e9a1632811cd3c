using LmAdapt.Recipes;
using LmAdapt.Speech;

namespace LmAdapt.Cmdlets;

public enum RecipeEngine
{
    Local,
    Slurm,
}

[Cmdlet(VerbsLifecycle.Invoke, "LmRecipe", DefaultParameterSetName = RecipeSet, SupportsShouldProcess = true)]
[OutputType(ResultRows.TypeName)]
public sealed class InvokeLmRecipeCommand : RecipeCmdlet
{
    [Parameter(ParameterSetName = RecipeSet)]
    [ValidateNotNullOrEmpty]
    public string? OutputDirectory { get; set; }

    [Parameter(ParameterSetName = RecipeSet)]
    public RecipeEngine Engine { get; set; }

    [Parameter(ParameterSetName = RecipeSet)]
    public string? Partition { get; set; }

    [Parameter(ParameterSetName = RecipeSet)]
    public string? Account { get; set; }

    [Parameter(ParameterSetName = RecipeSet)]
    [ValidateRange(1L << 20, long.MaxValue)]
    public long Memory { get; set; }

    [Parameter(ParameterSetName = RecipeSet)]
    [SlurmTime]
    public TimeSpan Time { get; set; }

    [Parameter(ParameterSetName = RecipeSet)]
    [ValidateRange(1, 1024)]
    public int CpusPerTask { get; set; } = 1;

    [Parameter(ParameterSetName = RecipeSet)]
    [ValidateRange(1, 1_000_000)]
    public int MaxTask { get; set; } = 100;

    [Parameter(Mandatory = true, ParameterSetName = nameof(SlurmTask), DontShow = true)]
    public string SlurmTask { get; set; } = "";

    private protected override void Begin()
    {
        string[] settings = [nameof(Partition), nameof(Account), nameof(Memory), nameof(Time), nameof(CpusPerTask), nameof(MaxTask)];
        if (Engine != RecipeEngine.Slurm && settings.FirstOrDefault(IsBound) is { } stray) WriteWarning($"-{stray} has no effect without -Engine Slurm.");
        if (IsBound(nameof(Time)) && Time < TimeSpan.FromSeconds(1))
        {
            throw new LmAdaptException("InvalidTime", "-Time is under a second. Write it as hours:minutes:seconds.");
        }
    }

    private protected override void Process()
    {
        using var encodings = new SharedEncodings();
        using var host = new CmdletHost(GetVariableValue(RecognizerCmdlet.EncodingsVariable) as SharedEncodings ?? encodings);
        if (ParameterSetName == nameof(SlurmTask))
        {
            string task = ResolveNewPath(SlurmTask);
            Run(job => Recipes.SlurmTask.Run(System.IO.Path.GetDirectoryName(task)!, System.IO.Path.GetFileName(task), CmdletCatalog.Commands, host, job));
            return;
        }

        foreach (Plan plan in Requests().Select(MakePlan))
        {
            if (plan.Problems is [RecipeProblem first, ..]) throw Refusal(first, plan.Problems);
            var folder = new RunFolder(ResolveNewPath(OutputDirectory ?? System.IO.Path.GetFileNameWithoutExtension(plan.Recipe.Path) + "-run"));
            folder.RequireOwn();
            if (!Approve(plan, folder, host)) continue;
            IRecipeEngine engine = Engine == RecipeEngine.Slurm ? new SlurmEngine(plan, folder, SlurmOptions()) : new LocalEngine();
            var versions = new Map { ["PowerShell"] = (GetVariableValue("PSVersionTable") as System.Collections.IDictionary)?["PSVersion"]?.ToString() };
            WriteObject(ResultRows.Of(Run(job => RecipeRun.Execute(plan, folder, engine, host, versions, job)), folder), enumerateCollection: true);
        }
    }

    private static LmAdaptException Refusal(RecipeProblem first, List<RecipeProblem> all) =>
        new(first.Id, string.Join(Environment.NewLine, all.Skip(1).Select(problem => problem.ToString()).Prepend(first.Message)), first.Path, first.Line);

    private bool Approve(Plan plan, RunFolder folder, CmdletHost host)
    {
        string action = $"Run the {plan.Steps.Count} steps of {plan.Recipe.Name} in {folder.Path}";
        if (ShouldProcess(action, action + "?", "Invoke-LmRecipe", out ShouldProcessReason reason)) return true;
        if (reason != ShouldProcessReason.WhatIf) return false;
        Run(job => new StepRunner(plan, folder, host, job).Pending());
        WriteObject(plan.Steps.Select(step => step.Describe()), enumerateCollection: true);
        return false;
    }

    // The nodes run the same PowerShell and the same module, at the same paths.
    private SlurmOptions SlurmOptions()
    {
        const string Task = "$ErrorActionPreference = 'Stop'; Import-Module $env:LMADAPT_MODULE; "
            + "Invoke-LmRecipe -SlurmTask \"$env:LMADAPT_JOB/$env:LMADAPT_TASK\" -ThrottleLimit $env:SLURM_CPUS_PER_TASK -Verbose";
        using var self = System.Diagnostics.Process.GetCurrentProcess();
        string program = self.MainModule?.FileName ?? "pwsh", home = GetVariableValue("PSHOME") as string ?? "";
        string[] shell = System.IO.Path.GetFileNameWithoutExtension(program) == "dotnet" ? [program, System.IO.Path.Combine(home, "pwsh.dll")] : [program];
        return new(ShippedRecipes.Manifest ?? GetType().Assembly.Location, [.. shell, "-NoProfile", "-NonInteractive", "-Command", Task])
        {
            Partition = Partition,
            Account = Account,
            MemoryBytes = Memory,
            Time = Time,
            Cpus = CpusPerTask,
            MaxTasks = MaxTask,
        };
    }
}
