namespace LmAdapt.Recipes;

/// <summary>A step of a recipe's plan, as -WhatIf shows it.</summary>
public sealed class RecipeStep
{
    internal RecipeStep(Step step)
    {
        (Stage, Id, Cmdlet, Line) = (step.Stage, step.Label, step.Command.Name, step.Place.Line);
        State = step.Receipt is not null ? "Cached" : step.Output is not null ? "LeftOut" : step.Gate is Deferred ? "Conditional" : "Pending";
        After = string.Join(", ", step.Inputs.Select(input => input.Label));
    }

    /// <summary>Steps of one stage can run side by side.</summary>
    public int Stage { get; }

    public string Id { get; }

    public string Cmdlet { get; }

    /// <summary>Cached, Pending, LeftOut, or Conditional if earlier results decide whether it runs.</summary>
    public string State { get; }

    /// <summary>The steps that it waits for.</summary>
    public string After { get; }

    public long Line { get; }
}
