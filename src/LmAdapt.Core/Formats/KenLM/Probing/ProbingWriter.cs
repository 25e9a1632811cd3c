using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// Writes the bytes that <c>build_binary</c> would for the model's ARPA file. Which slot an entry gets depends on the entries
/// before it, so each table is filled in the order of that file, which is the order of the nodes.
/// </summary>
/// <param name="originalHashes">By id, the hashes of the words of a file whose ids are to be kept.</param>
internal sealed unsafe class ProbingWriter(KenLMValues values, KenLMHeader header, ulong[] originalHashes, Job job)
{
    private const long Grain = 1 << 16;
    private const int WordGrain = 256, Lookahead = 16;

    private readonly NGramTrie trie = values.Model.Trie;
    private readonly ProbingLayout layout = new(header);

    public long Length => layout.End + (header.HasWords ? KenLMWords.ByteCount(trie.Vocabulary) : 0);

    public void Write(string path)
    {
        using NativeArray<byte> file = job.Allocate<byte>(Length);
        header.Write(file);
        int[] fileWords = WriteWordTable(file);
        using (NativeArray<ulong> keys = Keys(fileWords))
        using (NativeArray<bool> isSuffix = MarkSuffixes())
        {
            for (int id = 0; id < fileWords.Length; id++)
            {
                WriteValues(layout.Unigram(file, id), NGramTrie.Unigram(fileWords[id]), isSuffix);
            }

            job.For(trie.Order - 1, fromTop => Fill(trie.Order - fromTop, file, keys, isSuffix));
        }

        if (header.HasWords) file.PutAll<byte>(layout.End, KenLMWords.ToBytes(trie.Vocabulary, fileWords));
        file.Save(path, job);
    }

    // Gives the vocabulary's id for each of the file's.
    private int[] WriteWordTable(NativeArray<byte> file)
    {
        Vocabulary vocabulary = trie.Vocabulary;
        ulong[] hashes = [.. Enumerable.Range(0, vocabulary.Size).Select(word => KenLMHash.OfWord(vocabulary.Written(word)))];
        int[] fileWords = [Vocabulary.Unknown, .. OriginalOrder(hashes)];
        file.Put(layout.WordCountOffset, fileWords.Length);
        ProbingTable table = layout.WordTable(file);
        for (int id = 1; id < fileWords.Length; id++)
        {
            ulong hash = hashes[fileWords[id]];
            *table.Insert(hash, table.Home(hash)) = (uint)id;
        }

        return fileWords;
    }

    private IEnumerable<int> OriginalOrder(ulong[] hashes)
    {
        IEnumerable<int> words = Enumerable.Range(1, hashes.Length - 1);
        if (originalHashes.Length == 0) return words;
        var originalIds = new Dictionary<ulong, int>(originalHashes.Length);
        for (int id = 1; id < originalHashes.Length; id++) originalIds[originalHashes[id]] = id;
        return words.OrderBy(word => originalIds.TryGetValue(hashes[word], out int id) ? id : int.MaxValue);
    }

    private NativeArray<ulong> Keys(int[] fileWords)
    {
        NativeArray<ulong> keys = job.Allocate<ulong>(trie.NodeCount);
        for (int id = 0; id < fileWords.Length; id++) keys[NGramTrie.Unigram(fileWords[id])] = (ulong)id;
        IntegerArray suffixes = trie.Suffixes(job);
        for (int length = 2; length <= trie.Order; length++)
        {
            job.For(fileWords.Length, WordGrain, (begin, end) =>
            {
                job.Progress($"Hashing {length}-grams", (double)begin / fileWords.Length);
                for (int word = (int)begin; word < end; word++) HashNGrams(word, length, suffixes, keys);
            });
        }

        return keys;
    }

    // The n-grams of one length that begin with one word.
    [MethodImpl(Hot.Loop)]
    private void HashNGrams(int word, int length, IntegerArray suffixes, NativeArray<ulong> keys)
    {
        var id = (int)keys[NGramTrie.Unigram(word)];
        long end = trie.FirstDescendant(NGramTrie.Unigram(word) + 1, length - 1);
        for (long node = trie.FirstDescendant(NGramTrie.Unigram(word), length - 1); node < end; node++)
        {
            Bits.Prefetch(keys.Pointer + suffixes[Math.Min(node + Lookahead, trie.NodeCount - 1)]);
            keys[node] = KenLMHash.Extend(keys[suffixes[node]], id);
        }
    }

    private NativeArray<bool> MarkSuffixes()
    {
        IntegerArray suffixes = trie.Suffixes(job);
        NativeArray<bool> isSuffix = job.Allocate<bool>(trie.HistoryCount);
        job.For(trie.NodeCount, Grain, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (long node = begin; node < end; node++) isSuffix[suffixes[node]] = true;
        });
        return isSuffix;
    }

    // A batch's homes are fetched into the cache before any of them is written.
    [MethodImpl(Hot.Loop)]
    private void Fill(int length, NativeArray<byte> file, NativeArray<ulong> keys, NativeArray<bool> isSuffix)
    {
        const int Batch = 32;
        ProbingTable table = layout.Table(file, length);
        long first = trie.LevelStart(length);
        long end = trie.LevelStart(length + 1);
        long* homes = stackalloc long[Batch];
        for (long begin = first; begin < end; begin += Batch)
        {
            if ((begin - first) % Grain == 0) job.Progress($"Placing {length}-grams", (double)(begin - first) / (end - first));
            int count = (int)Math.Min(Batch, end - begin);
            for (int i = 0; i < count; i++)
            {
                homes[i] = table.Home(keys[begin + i]);
                table.Prefetch(homes[i]);
            }

            for (int i = 0; i < count; i++) WriteValues(table.Insert(keys[begin + i], homes[i]), begin + i, isSuffix);
        }
    }

    // Below the top order the sign of a probability is a flag: plus tells KenLM that a longer n-gram ends so.
    [MethodImpl(Hot.Inline)]
    private void WriteValues(uint* target, long node, NativeArray<bool> isSuffix)
    {
        uint probability = KenLMValues.BitsOf(values.Probability(node)) | KenLMValues.SignBit;
        bool isHistory = node < trie.HistoryCount;
        target[0] = isHistory && isSuffix[node] ? probability & ~KenLMValues.SignBit : probability;
        if (isHistory) target[1] = KenLMValues.BitsOf(values.Backoff(node));
    }
}
