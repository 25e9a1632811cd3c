using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LmAdapt.Formats;

/// <summary>An arc as OpenFst stores it. The cost is a negated natural logarithm.</summary>
internal readonly record struct FstArc(int Input, int Output, float Cost, int Next);

/// <summary>The states and arcs of a <c>vector</c> or <c>const</c> FST. Every arc leads to a state that exists.</summary>
internal sealed unsafe class ArcTable : IDisposable
{
    private const int Alignment = 16;
    private const int SmallestVectorState = sizeof(float) + sizeof(long);

    // OpenFst leaves this as the number of states when it writes to a stream that it cannot go back in.
    private const long UnknownCount = -1;

    private readonly NativeArray<State> states;
    private readonly NativeArray<FstArc> arcs;

    private ArcTable(NativeArray<State> states, NativeArray<FstArc> arcs)
    {
        this.states = states;
        this.arcs = arcs;
    }

    public int StateCount => (int)states.Length;

    public static ArcTable Read(BinaryInput input, FstHeader header, Job job)
    {
        ArcTable table = header.Type == FstHeader.Const ? ReadConst(input, header, job) : ReadVector(input, header, job);
        input.RequireEnd();
        if (table.states.Length == 0) throw KaldiFaults.NotNGram(input.Path, "it has no states");
        bool isConnected = table.states.Length < int.MaxValue && (ulong)header.Start < (ulong)table.StateCount;
        for (long arc = 0; arc < table.arcs.Length; arc++) isConnected &= (uint)table.arcs[arc].Next < (uint)table.StateCount;
        return isConnected ? table : throw input.Damaged("it names a state that it does not have");
    }

    /// <summary>The cost of ending in the state: infinite if it is not final.</summary>
    public float FinalCost(int state) => states[state].FinalCost;

    /// <summary>Valid until the table is disposed.</summary>
    [MethodImpl(Hot.Inline)]
    public ReadOnlySpan<FstArc> Arcs(int state) => arcs.Slice(states[state].FirstArc, states[state].ArcCount);

    public void Dispose()
    {
        states.Dispose();
        arcs.Dispose();
    }

    [MethodImpl(Hot.Loop)]
    private static ArcTable ReadVector(BinaryInput input, FstHeader header, Job job)
    {
        bool isCounted = header.StateCount != UnknownCount;
        if (isCounted) input.RequireRoom(header.StateCount, SmallestVectorState);
        var states = new NativeList<State>(job);
        var arcs = new NativeList<FstArc>(job);
        while (isCounted ? states.Count < header.StateCount : input.Remaining > 0)
        {
            float finalCost = input.Read<float>();
            long count = input.Read<long>();
            input.RequireRoom(count, sizeof(FstArc));
            if (count > int.MaxValue / sizeof(FstArc)) throw input.Damaged("a state has an impossible number of arcs");
            states.Add(new State(arcs.Count, (int)count, finalCost));
            input.Fill(MemoryMarshal.AsBytes(arcs.Append((int)count)));
        }

        return new(states.Finish(), arcs.Finish());
    }

    [MethodImpl(Hot.Loop)]
    private static ArcTable ReadConst(BinaryInput input, FstHeader header, Job job)
    {
        SkipPadding(input, header);
        using NativeArray<ConstState> stored = input.ReadArray<ConstState>(header.StateCount);
        SkipPadding(input, header);
        NativeArray<FstArc> arcs = input.ReadArray<FstArc>(header.ArcCount);
        NativeArray<State> states = job.Allocate<State>(stored.Length);
        long firstArc = 0;
        for (long state = 0; state < stored.Length; state++)
        {
            ConstState entry = stored[state];
            if (entry.FirstArc != firstArc || entry.ArcCount < 0) throw input.Damaged("its states and arcs do not match");
            states[state] = new State(firstArc, entry.ArcCount, entry.FinalCost);
            firstArc += entry.ArcCount;
        }

        return firstArc == arcs.Length ? new(states, arcs) : throw input.Damaged("its states and arcs do not match");
    }

    private static void SkipPadding(BinaryInput input, FstHeader header)
    {
        while (header.IsAligned && input.Position % Alignment != 0) input.Read<byte>();
    }

    private readonly record struct State(long FirstArc, int ArcCount, float FinalCost);

    private readonly record struct ConstState(float FinalCost, uint FirstArc, int ArcCount, int InputEpsilons, int OutputEpsilons);
}
