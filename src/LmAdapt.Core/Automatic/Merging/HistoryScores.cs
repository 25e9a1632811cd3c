using System.Runtime.CompilerServices;

namespace LmAdapt.Adaptation;

/// <summary>
/// What each component, and their mixture, gives the words that the union stores after one history. It is a table with a row for each
/// word and a column for each component; the last column is the mixture's.
/// </summary>
internal readonly ref struct HistoryScores(ReadOnlySpan<int> words, Span<double> cells, Span<ScoreColumn> columns)
{
    private readonly Span<double> cells = cells;

    /// <summary>The word of each row, ascending.</summary>
    public ReadOnlySpan<int> Words { get; } = words;

    public Span<ScoreColumn> Columns { get; } = columns;

    /// <summary>A cell, which over its column's sum is a probability.</summary>
    public ref double this[int row, int column]
    {
        [MethodImpl(Hot.Inline)]
        get => ref cells[(row * Columns.Length) + column];
    }
}

/// <param name="Backoff">Multiplies the suffix's cell of a word that has no row.</param>
/// <param name="Sum">The sum of the cells of all words, with or without a row.</param>
/// <param name="Odds">The component's weight before the weights are made to sum to 1.</param>
internal readonly record struct ScoreColumn(double Backoff, double Sum, double Odds);
