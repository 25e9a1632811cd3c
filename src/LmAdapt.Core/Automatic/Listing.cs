using System.Collections.ObjectModel;

namespace LmAdapt.Adaptation;

/// <summary>A list that prints as its items, so that tables and CSV files show those and not the name of a type.</summary>
internal sealed class Listing<T>(IEnumerable<T> items) : ReadOnlyCollection<T>([.. items])
{
    // A spreadsheet's cell holds 32,767 characters.
    private const int MostShown = 200;

    public override string ToString() => string.Join(", ", this.Take(MostShown)) + (Count > MostShown ? ", ..." : "");
}
