using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Writes the bytes that <c>build_binary trie</c> would.</summary>
internal sealed class KenLMTrieWriter(KenLMValues values, KenLMTrieOptions options, Job job)
{
    private readonly NGramTrie trie = values.Model.Trie;

    // A trie counts the unknown word, whether the model has it or not.
    private readonly KenLMTrieLayout layout = new([values.Model.Vocabulary.Size, .. values.Model.NGramCount.Skip(1)], options);

    public long Length => layout.End + (options.HasWords ? KenLMWords.ByteCount(trie.Vocabulary) : 0);

    public void Write(string path)
    {
        using NativeArray<byte> file = job.Allocate<byte>(Length);
        layout.Write(file);
        int[] fileWords = WriteHashes(file);
        using (var reversed = new ReversedTrie(values.Model, fileWords, job))
        {
            for (int length = 1; length <= trie.Order; length++)
            {
                TrieLevel level = layout.Levels[length - 1];
                if (level.ProbabilityTable == TrieLevel.Absent)
                {
                    reversed.Pack(length, level, file, ExactProbability, ExactBackoff);
                }
                else PackQuantized(reversed, length, level, file);
            }
        }

        if (options.HasWords) file.PutAll<byte>(layout.End, KenLMWords.ToBytes(trie.Vocabulary, fileWords));
        file.Save(path, job);
    }

    // A word's id in the file is the rank of its hash. Gives the vocabulary's id for each.
    private int[] WriteHashes(NativeArray<byte> file)
    {
        Vocabulary vocabulary = trie.Vocabulary;
        int[] fileWords = [.. Enumerable.Range(0, vocabulary.Size)];
        ulong[] hashes = [.. fileWords.Select(word => KenLMHash.OfWord(vocabulary.Written(word)))];
        Array.Sort(hashes, fileWords, 1, hashes.Length - 1);
        hashes[0] = (ulong)hashes.Length - 1;
        file.PutAll<ulong>(layout.HashesOffset, hashes);
        return fileWords;
    }

    private void PackQuantized(ReversedTrie reversed, int length, TrieLevel level, NativeArray<byte> file)
    {
        long begin = trie.LevelStart(length);
        var probabilities = KenLMBins.OfProbabilities(values, begin, level.Count, options.ProbabilityBits, job);
        file.PutAll<float>(level.ProbabilityTable, probabilities.Centers);
        ValueCode backoff = _ => 0;
        if (length < trie.Order)
        {
            var backoffs = KenLMBins.OfBackoffs(values, begin, level.Count, options.BackoffBits, job);
            file.PutAll<float>(level.BackoffTable, backoffs.Centers);
            backoff = [MethodImpl(Hot.Loop)] (node) => backoffs.EncodeBackoff(values.Backoff(node));
        }

        reversed.Pack(
            length, level, file, [MethodImpl(Hot.Loop)] (node) => probabilities.Encode(values.Probability(node)), backoff);
    }

    [MethodImpl(Hot.Loop)]
    private uint ExactProbability(long node) => KenLMValues.BitsOf(values.Probability(node));

    [MethodImpl(Hot.Loop)]
    private uint ExactBackoff(long node) => KenLMValues.BitsOf(values.Backoff(node));
}
