using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>Receives whole lines of UTF-8, which are valid only during the call.</summary>
internal delegate void LineSink(ReadOnlySpan<byte> lines);

/// <summary>Prints counts as lines in the order of their bytes, which SRILM's <c>ngram-merge</c> and Google's indexes rely on.</summary>
internal sealed class CountLines
{
    private const int BatchBytes = 1 << 16, LongestNumber = 32;

    private readonly NGramCounts counts;
    private readonly NGramTrie trie;
    private readonly Job job;
    private readonly byte[][] markers;

    // Markers have the lowest ids whatever their spelling. This is the id of the first word that sorts after each.
    private readonly int[] markerPlaces;
    private readonly byte[] prefix, batch;
    private int batchLength, shortest, longest;
    private LineSink sink = _ => { };
    private double done;

    public CountLines(NGramCounts counts, bool upperCaseMarkers, Job job)
    {
        (this.counts, trie, this.job) = (counts, counts.Trie, job);
        Vocabulary vocabulary = counts.Vocabulary;
        IEnumerable<int> words = Enumerable.Range(Vocabulary.FirstWord, vocabulary.Size - Vocabulary.FirstWord);
        markers = [.. Vocabulary.Markers.Select(marker => Utf8Text.Encoding.GetBytes(upperCaseMarkers ? marker.ToUpperInvariant() : marker))];
        markerPlaces = [.. markers.Select(marker => Vocabulary.FirstWord + words.TakeWhile(word => vocabulary.Spelling(word).SequenceCompareTo(marker) < 0).Count())];
        prefix = new byte[checked(counts.Order * (Enumerable.Range(0, vocabulary.Size).Max(word => vocabulary.Written(word).Length) + 1))];
        batch = new byte[BatchBytes + prefix.Length + LongestNumber];
    }

    /// <summary>Prints the n-grams from one length to another, each before its extensions.</summary>
    public void Write(int shortest, int longest, LineSink sink)
    {
        (this.shortest, this.longest, this.sink) = (shortest, longest, sink);
        VisitChildren(NGramTrie.Root, 1, 0);
        Flush();
    }

    private static int Print(double count, Span<byte> target)
    {
        if (count == Math.Floor(count) && Utf8Formatter.TryFormat((long)count, target, out int length)) return length;
        // The shortest form that reads back exactly differs between .NET editions; these two do not.
        string text = count.ToString("G15", CultureInfo.InvariantCulture);
        if (double.Parse(text, CultureInfo.InvariantCulture) != count) text = count.ToString("G17", CultureInfo.InvariantCulture);
        for (int i = 0; i < text.Length; i++) target[i] = (byte)text[i];
        return text.Length;
    }

    // By their bytes the markers sort in the reverse of their ids, so they are taken from the last.
    [MethodImpl(Hot.Loop)]
    private void VisitChildren(long history, int length, int prefixLength)
    {
        long first = trie.FirstChild(history), end = trie.EndChild(history), word = first;
        while (word < end && trie.Word(word) < Vocabulary.FirstWord) word++;
        for (long marker = word - 1; marker >= first || word < end;)
        {
            bool isMarkerNext = marker >= first && (word == end || markerPlaces[trie.Word(marker)] <= trie.Word(word));
            Visit(isMarkerNext ? marker-- : word++, length, prefixLength);
            if (history == NGramTrie.Root) done = (double)word / end;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Visit(long node, int length, int prefixLength)
    {
        int word = trie.Word(node);
        ReadOnlySpan<byte> spelling = word < Vocabulary.FirstWord ? markers[word] : trie.Vocabulary.Written(word);
        spelling.CopyTo(prefix.AsSpan(prefixLength));
        prefixLength += spelling.Length;
        // An unseen word keeps its line, so that the vocabulary survives.
        if (length >= shortest && (counts.Values[node] > 0 || (length == 1 && word >= Vocabulary.FirstWord)))
        {
            prefix.AsSpan(0, prefixLength).CopyTo(batch.AsSpan(batchLength));
            batchLength += prefixLength;
            batch[batchLength++] = (byte)'\t';
            batchLength += Print(counts.Values[node], batch.AsSpan(batchLength));
            batch[batchLength++] = (byte)'\n';
            if (batchLength >= BatchBytes) Flush();
        }

        if (length == longest) return;
        prefix[prefixLength] = (byte)' ';
        VisitChildren(node, length + 1, prefixLength + 1);
    }

    private void Flush()
    {
        job.Progress("Writing counts", done);
        if (batchLength > 0) sink(batch.AsSpan(0, batchLength));
        batchLength = 0;
    }
}
