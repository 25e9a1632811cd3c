using LmAdapt.Recipes;

namespace LmAdapt.Cmdlets;

[Cmdlet(VerbsDiagnostic.Test, "LmRecipe", DefaultParameterSetName = RecipeSet)]
[OutputType(typeof(bool), typeof(RecipeProblem), ParameterSetName = [RecipeSet])]
[OutputType(typeof(string), ParameterSetName = [nameof(Schema)])]
public sealed class TestLmRecipeCommand : RecipeCmdlet
{
    [Parameter(ParameterSetName = RecipeSet)]
    public SwitchParameter Detailed { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Schema))]
    public SwitchParameter Schema { get; set; }

    private protected override void Process()
    {
        if (ParameterSetName == nameof(Schema))
        {
            WriteObject(RecipeSchema.Of(CmdletCatalog.Commands));
            return;
        }

        foreach (List<RecipeProblem> problems in Requests().Select(Check))
        {
            if (!Detailed) problems.ForEach(problem => WriteError(ErrorRecords.Of(problem.ToException())));
            WriteObject(Detailed ? problems : problems.Count == 0, enumerateCollection: true);
        }
    }

    private List<RecipeProblem> Check(RecipeRequest request)
    {
        try
        {
            return [.. MakePlan(request).Problems.OrderBy(problem => problem.Line)];
        }
        catch (LmAdaptException error)
        {
            return [new(error.Id, error.Message.Substring(LmAdaptException.Locate("", error.Path, error.Line).Length), error.Path, error.Line)];
        }
    }
}
