using System.Runtime.CompilerServices;

namespace LmAdapt.Selection;

/// <summary>A sparse vector of positive amounts that is quick to fill, walk and clear.</summary>
internal sealed class Tally(int size)
{
    private readonly double[] amounts = new double[size];
    private readonly int[] touched = new int[size + 1];
    private int count;

    public ReadOnlySpan<int> Touched => touched.AsSpan(0, count);

    public double this[int index] => amounts[index];

    [MethodImpl(Hot.Inline)]
    public void Add(int index, double amount)
    {
        touched[count] = index;
        count += amounts[index] == 0 ? 1 : 0;
        amounts[index] += amount;
    }

    [MethodImpl(Hot.Inline)]
    public void Clear()
    {
        foreach (int index in Touched) amounts[index] = 0;
        count = 0;
    }
}
