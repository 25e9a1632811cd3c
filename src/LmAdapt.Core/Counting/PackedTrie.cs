using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Counting;

/// <summary>
/// A trie's small stored form. The words after <c>a b</c> are nearly always among the few after <c>b</c>, so they are stored as
/// their places in that list (Pibiri and Venturini, 2017, section 3.2), and the places as their gaps.
/// </summary>
/// <remarks>
/// Each history has the number of its children, how many anchors to follow to a list that holds them all, and the gaps. A node's
/// anchor is the node in whose place it was found; a unigram's is the root, whose list holds every word. Histories are coded in
/// runs that threads can take separately.
/// </remarks>
[Stored("packed-ngrams", 1)]
internal sealed class PackedTrie(NGramTrie trie) : IStorable
{
    public const int RunLength = 1 << 12;

    public NGramTrie Trie => trie;

    /// <summary>The low bits of the Rice code for gaps between so many children among so many candidates.</summary>
    public static int GapBits(long children, long candidates) => Bits.Log2((uint)((candidates - children) / (children + 1)) + 1);

    internal static PackedTrie Read(StoreReader reader, int version) => new(new TrieUnpacker(reader, reader.ReadObject<Vocabulary>()).Read());

    void IStorable.Write(StoreWriter writer)
    {
        writer.WriteObject(trie.Vocabulary);
        using var packer = new TriePacker(trie, writer.Job);
        packer.Write(writer);
    }
}
