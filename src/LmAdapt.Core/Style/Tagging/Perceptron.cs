using System.Runtime.CompilerServices;
using LmAdapt.Storage;

namespace LmAdapt.Style;

internal readonly record struct TagWeight(int Tag, float Weight);

/// <summary>A sparse linear classifier: for each feature, the tags that it speaks for or against.</summary>
internal sealed class Perceptron(Dictionary<ulong, TagWeight[]> rows)
{
    public int FeatureCount => rows.Count;

    public static Perceptron Read(StoreReader reader, int tagCount)
    {
        ulong[] features = reader.ReadArray<ulong>().ToArray();
        int[] lengths = reader.ReadArray<int>().ToArray();
        TagWeight[] weights = reader.ReadArray<TagWeight>().ToArray();
        reader.Require(features.Length == lengths.Length && lengths.All(length => length > 0) && lengths.Sum(length => (long)length) == weights.Length);
        reader.Require(weights.All(weight => weight.Tag >= 0 && weight.Tag < tagCount));
        var rows = new Dictionary<ulong, TagWeight[]>(features.Length);
        for (int i = 0, at = 0; i < features.Length; at += lengths[i++]) rows[features[i]] = weights.AsSpan(at, lengths[i]).ToArray();
        return new(rows);
    }

    /// <summary>The first of the highest scores.</summary>
    [MethodImpl(Hot.Loop)]
    public static int Best(ReadOnlySpan<float> scores)
    {
        int best = 0;
        for (int tag = 1; tag < scores.Length; tag++)
        {
            if (scores[tag] > scores[best]) best = tag;
        }

        return best;
    }

    [MethodImpl(Hot.Loop)]
    public void Score(ReadOnlySpan<ulong> features, Span<float> scores)
    {
        scores.Clear();
        foreach (ulong feature in features)
        {
            if (!rows.TryGetValue(feature, out TagWeight[]? row)) continue;
            foreach (TagWeight cell in row) scores[cell.Tag] += cell.Weight;
        }
    }

    public void Write(StoreWriter writer)
    {
        ulong[] features = [.. rows.Keys.OrderBy(feature => feature)];
        writer.WriteArray<ulong>(features);
        writer.WriteArray<int>([.. features.Select(feature => rows[feature].Length)]);
        writer.WriteArray<TagWeight>([.. features.SelectMany(feature => rows[feature])]);
    }
}
