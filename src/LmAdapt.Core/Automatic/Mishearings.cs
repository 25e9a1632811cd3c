using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// Counts what a first pass probably meant. A recogniser mishears a name in the same way again and again, so its plain counts
/// would teach the next pass the mistake. Here each word, and each pair of words, shares its count with the topic's words that
/// sound like it, by Bayes' rule: p(meant | written) ∝ p(meant)·ε^distance.
/// </summary>
internal sealed class Mishearings
{
    // Shorter words sound like too many others, commoner ones need no help, and rarer ones are too unlikely to try.
    private const int ShortestKey = 4;
    private const double MostUsualShare = 1e-4;
    private const double LeastTopicShare = 1e-7;

    // A misheard word differs in at most this share of its letters, in at most so many, and in length by at most so many.
    private const double MostChangedShare = 0.35;
    private const int MostChangedLetters = 3;
    private const int MostLengthChange = 2;

    /// <summary>The share of a spelling that no written source has.</summary>
    private const double UnknownShare = 1e-9;

    /// <summary>A recogniser is often sure of a name that it has misheard.</summary>
    private const double LeastDoubt = 0.3;

    private readonly Vocabulary vocabulary;
    private readonly double[] shares;
    private readonly BackoffModel background;
    private readonly double letterPrice;
    private readonly Dictionary<(char Onset, int Length), List<Candidate>> candidates = [];
    private readonly Dictionary<string, Reading[]> readings = [];
    private readonly SoundDistance distance = new();

    /// <param name="shares">What the written sources, without the first pass, give each word of the vocabulary.</param>
    /// <param name="letterPrice">−log10 ε, for one wrong consonant.</param>
    public Mishearings(Vocabulary vocabulary, double[] shares, Source background, double letterPrice)
    {
        this.vocabulary = vocabulary;
        this.shares = shares;
        this.background = background.Model;
        this.letterPrice = letterPrice;
        double[] usual = background.Unigram.Over(vocabulary);
        for (int word = Vocabulary.FirstWord; word < shares.Length; word++)
        {
            if (shares[word] >= LeastTopicShare && usual[word] <= MostUsualShare) AddCandidate(word);
        }
    }

    /// <summary>How often each word of the vocabulary was probably said. The vocabulary must have the talk's words.</summary>
    public double[] Count(Talk talk, Job job)
    {
        var counts = new double[vocabulary.Size];
        foreach (TalkWord[] line in talk.Lines)
        {
            for (int at = 0; at < line.Length; at++)
            {
                job.Progress("Looking for misheard words");
                TalkWord word = line[at];
                int id = vocabulary.IdOf(word.Text);
                double share = Math.Max(shares[id], UnknownShare);
                double kept = Distribute(word, share, id, counts);
                if (id >= Vocabulary.FirstWord) counts[id] += kept * word.Confidence;
                if (at + 1 == line.Length) continue;

                TalkWord next = line[at + 1];
                var pair = new TalkWord(word.Text + next.Text, Math.Min(word.Confidence, next.Confidence));
                Distribute(pair, share * ProbabilityAfter(word.Text, next.Text), id, counts);
            }
        }

        return counts;
    }

    private void AddCandidate(int word)
    {
        string key = SoundDistance.Key(vocabulary[word]);
        if (key.Length is < ShortestKey or > SoundDistance.LongestKey) return;
        (char, int) shelf = (SoundDistance.Kind(key[0]), key.Length);
        if (!candidates.ContainsKey(shelf)) candidates.Add(shelf, []);
        candidates[shelf].Add(new(word, key));
    }

    private double ProbabilityAfter(string word, string next)
    {
        double inTopic = Math.Max(shares[vocabulary.IdOf(next)], UnknownShare);
        double inBackground = background.Vocabulary.Contains(next) ? Log10.Power(background.GetLog10Probability(next, word)) : 0;
        return Math.Max(inTopic, inBackground);
    }

    /// <summary>Adds to the counts of the words that sound like what was written, and gives the chance that it was right.</summary>
    /// <param name="probability">That of what was written.</param>
    /// <param name="own">The id of its first word, which is no other reading of it.</param>
    private double Distribute(TalkWord written, double probability, int own, double[] counts)
    {
        Reading[] others = [.. ReadingsOf(written.Text).Where(reading => reading.Word != own)];
        double doubt = Math.Max(LeastDoubt, 1 - written.Confidence);
        double total = probability + (doubt * others.Sum(reading => reading.Weight));
        foreach (Reading reading in others) counts[reading.Word] += doubt * reading.Weight / total;
        return probability / total;
    }

    private Reading[] ReadingsOf(string written)
    {
        if (readings.TryGetValue(written, out Reading[]? known)) return known;
        string key = SoundDistance.Key(written);
        Reading[] found = key.Length < ShortestKey ? [] : [.. Search(key)];
        readings.Add(written, found);
        return found;
    }

    private IEnumerable<Reading> Search(string key)
    {
        int most = (int)(SoundDistance.Letter * Math.Min(MostChangedLetters, key.Length * MostChangedShare));
        for (int length = key.Length - MostLengthChange; length <= key.Length + MostLengthChange; length++)
        {
            if (!candidates.TryGetValue((SoundDistance.Kind(key[0]), length), out List<Candidate>? shelf)) continue;
            foreach (Candidate candidate in shelf)
            {
                int apart = distance.Between(key, candidate.Key, most);
                if (apart > most) continue;
                double chance = Log10.Power(-letterPrice * apart / SoundDistance.Letter);
                yield return new(candidate.Word, shares[candidate.Word] * chance);
            }
        }
    }

    private readonly record struct Candidate(int Word, string Key);

    /// <summary>A word that may have been meant, and its share of the topic times the chance that it is so written.</summary>
    private readonly record struct Reading(int Word, double Weight);
}
