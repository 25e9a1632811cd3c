using System.Globalization;
using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Style;

/// <summary>
/// The exchange algorithm (Kneser and Ney, 1993): each word in turn moves to the class that most raises the likelihood of a
/// class bigram, Σ f(N(c,d)) − 2·Σ f(N(c)) with f(x) = x·log x. The markers keep classes of their own, numbered like their
/// ids, and rare words share that of <c>&lt;unk&gt;</c>: they give too little evidence to be placed, and they stand in for unseen words.
/// </summary>
internal sealed class ExchangeClustering
{
    private const int First = Vocabulary.FirstWord;

    // Gains below this are rounding, and following them could cycle.
    private const double LeastGain = 1e-7;

    private readonly WordBigrams bigrams;
    private readonly int size;
    private readonly int[] classOf, members;
    private readonly double[] totals, gains;
    private readonly Side after, before;

    private ExchangeClustering(WordBigrams bigrams, int[] words, int classes)
    {
        (this.bigrams, size) = (bigrams, First + classes);
        (classOf, members, totals, gains) = (new int[bigrams.Counts.Length], new int[size], new double[size], new double[size]);
        (after, before) = (new(bigrams.After, size), new(bigrams.Before, size));
        (classOf[Vocabulary.Start], classOf[Vocabulary.End]) = (Vocabulary.Start, Vocabulary.End);
        // The most frequent words found the classes, and the rest start in the last.
        for (int rank = 0; rank < words.Length; rank++) classOf[words[rank]] = First + Math.Min(rank, classes - 1);
        for (int word = 0; word < classOf.Length; word++)
        {
            members[classOf[word]]++;
            totals[classOf[word]] += bigrams.Counts[word];
            for (int i = bigrams.After.Starts[word]; i < bigrams.After.Starts[word + 1]; i++)
            {
                AddPair(classOf[word], classOf[bigrams.After.Words[i]], bigrams.After.Counts[i]);
            }
        }
    }

    /// <summary>Each word's class. There are fewer than asked for if there are too few words; none is empty.</summary>
    public static int[] Cluster(WordBigrams bigrams, ClassOptions options, Job job)
    {
        double[] counts = bigrams.Counts;
        int[] words = [.. Enumerable.Range(First, counts.Length - First)
            .Where(word => options.MinCount <= 1 ? counts[word] > 0 : counts[word] >= options.MinCount).OrderByDescending(word => counts[word])];
        var clustering = new ExchangeClustering(bigrams, words, Math.Min(options.ClassCount, words.Length));
        for (int pass = 0, moved = 1; pass < options.Iterations && moved > 0; pass++)
        {
            moved = 0;
            for (int i = 0; i < words.Length; i++)
            {
                if (i % 64 == 0) job.Progress("Clustering words", (pass + ((double)i / words.Length)) / options.Iterations);
                if (clustering.Exchange(words[i])) moved++;
            }

            job.Detail($"Exchange pass {pass + 1} moved {moved} of {words.Length} words.");
        }

        return clustering.classOf;
    }

    /// <summary>Names whose ids are the classes' numbers.</summary>
    public static Vocabulary Names(int[] classOf) =>
        Vocabulary.Of(Enumerable.Range(1, classOf.Max() - Vocabulary.End).Select(number => number.ToString("D4", CultureInfo.InvariantCulture)));

    [MethodImpl(Hot.Inline)]
    private static double F(double count) => count * Log10.Of(count);

    [MethodImpl(Hot.Loop)]
    private bool Exchange(int word)
    {
        int from = classOf[word], best = from;
        if (members[from] == 1) return false;
        double count = bigrams.Counts[word], repeats = after.Gather(word, classOf);
        before.Gather(word, classOf);
        Shift(word, from, repeats, -1);
        for (int c = First; c < size; c++)
        {
            // The two sides each add to N(c,c) as if alone, so that cell is put right here.
            double own = after.Pairs[(c * size) + c], a = after.Counts[c], b = before.Counts[c];
            double diagonal = repeats == 0 && (a == 0 || b == 0) ? 0 : F(own + a + b + repeats) - F(own + a) - F(own + b) + F(own);
            gains[c] = diagonal - (2 * (F(totals[c] + count) - F(totals[c])));
        }

        after.AddGains(gains);
        before.AddGains(gains);
        for (int c = First; c < size; c++)
        {
            if (gains[c] > gains[best] + LeastGain) best = c;
        }

        Shift(word, classOf[word] = best, repeats, 1);
        return best != from;
    }

    [MethodImpl(Hot.Loop)]
    private void Shift(int word, int c, double repeats, int sign)
    {
        members[c] += sign;
        totals[c] += sign * bigrams.Counts[word];
        foreach (int d in after.Classes) AddPair(c, d, sign * after.Counts[d]);
        foreach (int d in before.Classes) AddPair(d, c, sign * before.Counts[d]);
        AddPair(c, c, sign * repeats);
    }

    [MethodImpl(Hot.Inline)]
    private void AddPair(int first, int second, double count)
    {
        int row = (first * size) + second, column = (second * size) + first;
        before.Pairs[row] = after.Pairs[column] += count;
        before.Terms[row] = after.Terms[column] = F(after.Pairs[column]);
    }

    /// <summary>One side of the word that is being moved. Each side has its own layout of the class counts, so both read along rows.</summary>
    private sealed class Side(Neighbours neighbours, int size)
    {
        /// <summary>At d·size + c, how often class d stands on this side of class c.</summary>
        public double[] Pairs { get; } = new double[size * size];

        /// <summary>f of each of <see cref="Pairs"/>.</summary>
        public double[] Terms { get; } = new double[size * size];

        /// <summary>How often each class stands on this side of the word. Only <see cref="Classes"/> are above 0.</summary>
        public double[] Counts { get; } = new double[size];

        public List<int> Classes { get; } = [];

        /// <summary>Counts the word's neighbours by class, and returns how often it is its own, which is left out of those counts.</summary>
        [MethodImpl(Hot.Loop)]
        public double Gather(int word, int[] classOf)
        {
            foreach (int d in Classes) Counts[d] = 0;
            Classes.Clear();
            double repeats = 0;
            for (int i = neighbours.Starts[word]; i < neighbours.Starts[word + 1]; i++)
            {
                int other = neighbours.Words[i], d = classOf[other];
                if (other == word) repeats = neighbours.Counts[i];
                if (other == word || neighbours.Counts[i] == 0) continue;
                if (Counts[d] == 0) Classes.Add(d);
                Counts[d] += neighbours.Counts[i];
            }

            return repeats;
        }

        [MethodImpl(Hot.Loop)]
        public void AddGains(double[] gains)
        {
            foreach (int d in Classes)
            {
                ReadOnlySpan<double> pairs = Pairs.AsSpan(d * size, size), terms = Terms.AsSpan(d * size, size);
                double count = Counts[d];
                for (int c = First; c < pairs.Length; c++) gains[c] += F(pairs[c] + count) - terms[c];
            }
        }
    }
}
