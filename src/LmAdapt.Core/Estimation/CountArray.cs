using System.Runtime.CompilerServices;

namespace LmAdapt.Estimation;

/// <summary>A count for each node: either in double precision, or as a whole number in half the memory.</summary>
internal sealed class CountArray
{
    private readonly NativeArray<double>? real;

    public CountArray(NativeArray<double> real) => this.real = real;

    public CountArray(NativeArray<uint> whole) => Whole = whole;

    public NativeArray<uint>? Whole { get; }

    public double this[long node]
    {
        [MethodImpl(Hot.Inline)]
        get => Whole is null ? real![node] : Whole[node];
    }
}
