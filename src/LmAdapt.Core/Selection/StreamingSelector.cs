using LmAdapt.Text;

namespace LmAdapt.Selection;

/// <summary>
/// Decides on each sentence as it arrives, in constant memory. Each voter has a model of its own bootstrap sample of the
/// in-domain text, and a majority decides. With no pool to sample, the first sentences stand in for the starting sample.
/// </summary>
internal sealed class StreamingSelector
{
    public const int DefaultVoters = 5;

    // Steps stop shrinking here, so that the margin can follow a stream whose subject changes.
    private const long LongestMemory = 1 << 20;

    private readonly RelativeEntropyOptions options;
    private readonly Vocabulary vocabulary;
    private readonly SelectedCounts[] voters;
    private readonly AcceptanceRule rule;
    private readonly double[] votes;
    private readonly int[] identity;
    private readonly long startWords;
    private int[] tokens = [];
    private long sentences, words, taken, unsmoothed;
    private bool sharesWords;

    public StreamingSelector(SentenceList inDomain, int voterCount, RelativeEntropyOptions options, Job job)
    {
        (this.options, startWords, votes) = (options, inDomain.WordCount, new double[voterCount]);
        vocabulary = VocabularySelection.Select(inDomain, new(), job);
        identity = Ranking.Identity(vocabulary.Size);
        var random = new SeededRandom(options.Seed);
        rule = new(options.Proportional ? random : null);
        voters = new SelectedCounts[voterCount];
        for (int k = 0; k < voterCount; k++)
        {
            SentenceList bag = voterCount == 1 ? inDomain : inDomain.Select([.. Enumerable.Range(0, inDomain.Count).Select(_ => random.Next(inDomain.Count))]);
            voters[k] = new(RelativeEntropySearch.Target(bag, options.Order, vocabulary, job), options.Alpha, options.Exact);
        }
    }

    /// <summary>Whether to keep a sentence of words parted by white space.</summary>
    public bool Offer(string sentence)
    {
        ReadOnlySpan<int> candidate = Tokenize(sentence);
        int length = candidate.Length - 1;
        if (length == 0) return false;
        (sentences, words) = (sentences + 1, words + length);
        for (int k = 0; k < voters.Length; k++)
        {
            voters[k].Propose(candidate, identity);
            votes[k] = voters[k].Gain() * voters[k].Total / candidate.Length;
        }

        // More than half of the voters score it at least this high.
        Array.Sort(votes);
        bool accepted = rule.Accepts(votes[(votes.Length - 1) / 2]) && sharesWords;
        rule.Steer(accepted, options.Fraction ?? AmountSearch.DefaultFraction, (double)length * sentences / words, Math.Min(sentences, LongestMemory));
        if (accepted) (taken, unsmoothed) = (taken + 1, unsmoothed + length);
        bool smooths = options.SmoothEvery > 0 && unsmoothed >= options.SmoothEvery;
        foreach (SelectedCounts voter in voters)
        {
            if (accepted || words <= startWords) voter.Accept();
            else voter.Reject();
            if (smooths) voter.Smooth();
        }

        if (smooths) unsmoothed = 0;
        return accepted;
    }

    /// <summary>The sentences to keep, as they were written. Files are read as it goes, and are not held.</summary>
    public IEnumerable<string> Filter(Corpus corpus, Job job)
    {
        IEnumerable<TextPiece> pieces = corpus.Sources?.SelectMany(source => source.ReadPieces(job))
            ?? CorpusOutput.Sentences(corpus.Read(job), original: false, job)
                .Zip(OriginalSpelling.Of(corpus.Read(job), job), (sentence, original) => new TextPiece(sentence.Line, original, sentence.Text));
        foreach (TextPiece piece in pieces)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (Offer(piece.Tokens)) yield return piece.Original;
        }
    }

    /// <summary>Says why a stream that has ended gave nothing.</summary>
    public void Finish()
    {
        if (sentences == 0) throw CorpusReader.Empty(null);
        if (!sharesWords) throw Candidates.NoSharedWords();
        if (taken == 0) throw new LmAdaptException("EmptySelection", "Nothing was selected from the stream. Give more text, or raise -Fraction.");
    }

    private ReadOnlySpan<int> Tokenize(string sentence)
    {
        ReadOnlySpan<byte> text = Utf8Text.Encoding.GetBytes(sentence);
        if (tokens.Length < text.Length + 1) tokens = new int[text.Length + 1];
        int count = 0;
        for (int start = 0, end; start < text.Length; start = end + 1)
        {
            for (end = start; end < text.Length && text[end] > ' ';) end++;
            if (end == start) continue;
            int word = vocabulary.IdOf(text.Slice(start, end - start));
            if (word is not (Vocabulary.Start or Vocabulary.End)) tokens[count++] = word;
            sharesWords |= word >= Vocabulary.FirstWord;
        }

        tokens[count] = Vocabulary.End;
        return tokens.AsSpan(0, count + 1);
    }
}
