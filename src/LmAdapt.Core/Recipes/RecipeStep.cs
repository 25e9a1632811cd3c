namespace LmAdapt.Recipes;

/// <summary>A step of a recipe's plan, as -WhatIf shows it.</summary>
public sealed class RecipeStep
{
    internal RecipeStep(int stage, string id, string cmdlet, string state, string after, long line)
    {
        Stage = stage;
        Id = id;
        Cmdlet = cmdlet;
        State = state;
        After = after;
        Line = line;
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
