namespace LmAdapt.Models;

/// <summary>
/// All that a model remembers of the words so far. After equal states every word scores the same, so a search may merge them.
/// A state means something only to the <see cref="ModelStepper"/> that gave it.
/// </summary>
/// <param name="Id">The stepper's own number for the state.</param>
public readonly record struct ModelState(long Id);
