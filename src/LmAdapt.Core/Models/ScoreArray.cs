using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Storage;

namespace LmAdapt.Models;

/// <summary>A log10 value for each node. All are exact, or only those up to the unigrams and the rest are codes into a table per length.</summary>
internal sealed class ScoreArray
{
    private readonly NativeArray<float> exact;
    private readonly Coded? coded;

    public ScoreArray(NativeArray<float> exact) => this.exact = exact;

    private ScoreArray(NativeArray<float> exact, Coded coded) => (this.exact, this.coded) = (exact, coded);

    public long Length => exact.Length + (coded?.Codes.Length ?? 0);

    public bool IsQuantized => coded is not null;

    /// <summary>The bits of a code, or 0 if all values are exact.</summary>
    public int CodeBits => coded?.Bits ?? 0;

    public float this[long node]
    {
        [MethodImpl(Hot.Inline)]
        get => node < exact.Length ? exact[node] : Decode(node);
    }

    public static ScoreArray Read(StoreReader reader, NGramTrie trie, long length)
    {
        NativeArray<float> exact = reader.ReadArray<float>();
        int bits = reader.ReadInt32();
        ScoreArray values = bits == 0 ? new(exact) : new(exact, new Coded(trie, bits, reader.ReadArray<float>().ToArray(), reader.ReadIntegers()));
        reader.Require(values.Length == length && (bits == 0 || (bits is >= 1 and <= 16 && values.coded!.Table.Length == (trie.Order + 1) << bits)));
        return values;
    }

    [MethodImpl(Hot.Inline)]
    public unsafe void Prefetch(long node) => Bits.Prefetch(exact.Pointer + node);

    public ScoreArray Quantize(NGramTrie trie, int bits, Job job)
    {
        long exactCount = Math.Min(Length, trie.LevelStart(2));
        var table = new float[(trie.Order + 1) << bits];
        var codes = IntegerArray.Allocate(Length - exactCount, 1 << bits, job);
        for (int length = 2; trie.LevelStart(length) < Length; length++)
        {
            long begin = trie.LevelStart(length), count = trie.LevelStart(length + 1) - begin;
            if (count == 0) continue;
            var codebook = Codebook.Fit(index => this[begin + index], count, 1 << bits);
            codebook.Values.CopyTo(table, length << bits);
            job.For(count, 1 << 16, [MethodImpl(Hot.Loop)] (from, to) =>
            {
                for (long node = begin + from; node < begin + to; node++) codes[node - exactCount] = codebook.Encode(this[node]);
            });
        }

        return new(Copy(exactCount, job), new Coded(trie, bits, table, codes));
    }

    /// <summary>The first <paramref name="count"/> values, to be changed.</summary>
    public NativeArray<float> Copy(long count, Job job)
    {
        NativeArray<float> copy = job.Allocate<float>(count);
        job.For(count, 1 << 18, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (long node = begin; node < end; node++) copy[node] = this[node];
        });
        return copy;
    }

    public void Write(StoreWriter writer)
    {
        writer.WriteArray(exact);
        writer.Write(coded?.Bits ?? 0);
        if (coded is null) return;
        writer.WriteArray<float>(coded.Table);
        writer.WriteIntegers(coded.Codes, (1 << coded.Bits) - 1);
    }

    [MethodImpl(Hot.Loop)]
    private float Decode(long node) => coded!.Table[(coded.Trie.LengthOf(node) << coded.Bits) + coded.Codes[node - exact.Length]];

    private sealed record Coded(NGramTrie Trie, int Bits, float[] Table, IntegerArray Codes);
}
