namespace LmAdapt.Speech;

/// <summary>Samples that come in at one end and leave at the other, side by side in one array.</summary>
internal sealed class SampleQueue
{
    private float[] samples = new float[1 << 14];

    public int Count { get; private set; }

    public ReadOnlySpan<float> Samples => samples.AsSpan(0, Count);

    public void Add(ReadOnlySpan<float> more)
    {
        if (Count + more.Length > samples.Length) Array.Resize(ref samples, Math.Max(Count + more.Length, 2 * samples.Length));
        more.CopyTo(samples.AsSpan(Count));
        Count += more.Length;
    }

    public float[] Take(int count)
    {
        float[] taken = samples.AsSpan(0, count).ToArray();
        Drop(count);
        return taken;
    }

    public void Drop(int count)
    {
        Count -= count;
        Array.Copy(samples, count, samples, 0, Count);
    }
}
