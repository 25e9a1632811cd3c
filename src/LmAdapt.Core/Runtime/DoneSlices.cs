namespace LmAdapt.Runtime;

/// <summary>Follows slices of work that threads finish in nearly their order.</summary>
internal sealed class DoneSlices(int count)
{
    private readonly bool[] isDone = new bool[count];
    private int leading;

    /// <summary>Notes a slice as done, and gives the number of slices from the first that all are.</summary>
    public int Add(int slice)
    {
        lock (isDone)
        {
            isDone[slice] = true;
            while (leading < isDone.Length && isDone[leading]) leading++;
            return leading;
        }
    }
}
