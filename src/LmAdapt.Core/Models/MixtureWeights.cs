using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Storage;

namespace LmAdapt.Models;

/// <summary>The weights of a mixture's components: one set for all histories, or a set for each cluster of histories.</summary>
/// <param name="sets">The global set first. Each sums to 1.</param>
/// <param name="histories">The histories that have a set of their own, over the mixture's vocabulary.</param>
/// <param name="setOfHistory">The set of each node of <paramref name="histories"/>.</param>
/// <param name="setOfUnseen">For each history length, from 0, the set of the other histories.</param>
internal sealed class MixtureWeights(double[][] sets, NGramTrie? histories = null, int[]? setOfHistory = null, int[]? setOfUnseen = null)
{
    public double[] Global => sets[0];

    public bool DependOnHistory => histories is not null;

    public static MixtureWeights Read(StoreReader reader, int components)
    {
        double[] flat = reader.ReadArray<double>().ToArray();
        reader.Require(flat.Length > 0 && flat.Length % components == 0);
        double[][] sets = [.. Enumerable.Range(0, flat.Length / components).Select(set => flat.AsSpan(set * components, components).ToArray())];
        return reader.ReadBoolean() ? new(sets, reader.ReadObject<NGramTrie>(), reader.ReadArray<int>().ToArray(), reader.ReadArray<int>().ToArray()) : new(sets);
    }

    [MethodImpl(Hot.Inline)]
    public double[] After(ReadOnlySpan<int> history)
    {
        if (histories is null || history.IsEmpty) return Global;
        history = history.Slice(Math.Max(0, history.Length - histories.Order));
        long node = histories.Find(history);
        return sets[node == NGramTrie.None ? setOfUnseen![history.Length] : setOfHistory![node]];
    }

    public void Write(StoreWriter writer)
    {
        writer.WriteArray<double>([.. sets.SelectMany(set => set)]);
        writer.Write(histories is not null);
        if (histories is null) return;
        writer.WriteObject(histories);
        writer.WriteArray<int>(setOfHistory);
        writer.WriteArray<int>(setOfUnseen);
    }
}
