using System.Runtime.CompilerServices;
using LmAdapt.Models;

namespace LmAdapt.Formats;

/// <summary>
/// The table of 65,536 values for one level of a Sphinx binary: the occupied points of the finest even grid that fits.
/// Sphinx scores in whole units of its logarithm, so no grid needs a finer step than 1. Unlike bins that hold equally many
/// values, which Sphinx's own builder takes, a grid keeps the error of the rarest values as small as that of the others.
/// </summary>
internal sealed class SphinxGrid
{
    private const long Grain = 1 << 18;

    private readonly ScoreArray values;
    private readonly int lowest;

    // For each whole unit from the lowest up, its place in the table.
    private readonly ushort[] codes;

    public SphinxGrid(ScoreArray values, long begin, long end, Job job)
    {
        this.values = values;
        (lowest, int highest) = Range(begin, end, job);
        int[] units = OccupiedUnits(begin, end, highest, job);
        int step = 1;
        while (units.Select(unit => Nearest(unit, step)).Distinct().Count() > SphinxLayout.TableLength) step++;

        codes = new ushort[highest - lowest + 1];
        int code = -1;
        foreach (int unit in units)
        {
            int point = Nearest(unit, step);
            if (code < 0 || Table[code] != point) Table[++code] = point;
            codes[unit - lowest] = (ushort)code;
        }

        if (code >= 0) Table.AsSpan(code).Fill(Table[code]);
    }

    /// <summary>Ascending, in Sphinx's units.</summary>
    public float[] Table { get; } = new float[SphinxLayout.TableLength];

    [MethodImpl(Hot.Loop)]
    public uint Encode(long node) => codes[Unit(node) - lowest];

    private static int Nearest(int unit, int step) => (int)Math.Round((double)unit / step) * step;

    [MethodImpl(Hot.Inline)]
    private int Unit(long node) =>
        (int)Math.Round(Math.Clamp(values[node], Log10.Zero, -(double)Log10.Zero) / SphinxLayout.Log10OfBase);

    [MethodImpl(Hot.Loop)]
    private (int Lowest, int Highest) Range(long begin, long end, Job job)
    {
        int low = 0;
        int high = 0;
        for (long node = begin; node < end; node++)
        {
            if (node % Grain == 0) job.Progress("Quantising");
            int unit = Unit(node);
            low = Math.Min(low, unit);
            high = Math.Max(high, unit);
        }

        return (low, high);
    }

    [MethodImpl(Hot.Loop)]
    private int[] OccupiedUnits(long begin, long end, int highest, Job job)
    {
        var isOccupied = new bool[highest - lowest + 1];
        for (long node = begin; node < end; node++)
        {
            if (node % Grain == 0) job.Progress("Quantising");
            isOccupied[Unit(node) - lowest] = true;
        }

        return [.. Enumerable.Range(lowest, isOccupied.Length).Where(unit => isOccupied[unit - lowest])];
    }
}
