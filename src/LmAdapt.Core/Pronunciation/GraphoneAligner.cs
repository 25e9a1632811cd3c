using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>
/// Finds which phones each letter of a lexicon's words stands for, by expectation maximisation over all ways to share a word's
/// phones among its letters (Bisani and Ney, "Joint-sequence models for grapheme-to-phoneme conversion", 2008).
/// </summary>
internal sealed class GraphoneAligner
{
    /// <summary>Longer entries are phrases or faults, and their probabilities would underflow.</summary>
    public const int MostLetters = 40;

    private const int Iterations = 8, MostPhonesOfALetter = 6;

    /// <summary>EM starts from the belief that a letter is mostly one phone: every phone more or fewer costs this factor.</summary>
    private const double Irregularity = 0.3;

    /// <summary>Paths that differ only by rounding tie, so that "ll" is aligned the same way in every word.</summary>
    private const double Tie = 1 + 1e-9;

    private readonly List<Entry> entries = [];
    private readonly int widest;

    // A run of phones is a shorter run and one more phone. Run 0 is empty.
    private readonly PairTable runNumbers = new();
    private readonly List<string> runs = [""];

    private readonly PairTable graphoneNumbers = new();
    private readonly List<(char Letter, int Run)> graphones = [];
    private readonly List<double> startingWeights = [];

    // The lattice of one entry. Node (i, j) has used i letters and j phones; the edges are in the order of their letters.
    private readonly List<Edge> edges = [];
    private readonly double[] forward, backward;

    private GraphoneAligner(IReadOnlyList<(string Letters, string[] Phones)> words)
    {
        double phonesPerLetter = (double)words.Sum(word => word.Phones.Length) / words.Sum(word => word.Letters.Length);
        widest = Math.Clamp((int)Math.Round(2 * phonesPerLetter), 2, MostPhonesOfALetter);
        var phoneNumbers = new Dictionary<string, int>();
        foreach ((string letters, string[] phones) in words)
        {
            bool canBeAligned = letters.Length <= MostLetters && phones.Length <= widest * letters.Length;
            if (canBeAligned) entries.Add(new(letters, NumberRuns(phones, phoneNumbers)));
        }

        forward = new double[(MostLetters + 1) * ((widest * MostLetters) + 1)];
        backward = new double[forward.Length];
    }

    /// <summary>Each word as one graphone a letter. Words with too many phones for that, such as "www", are left out.</summary>
    public static List<Graphone[]> Align(IReadOnlyList<(string Letters, string[] Phones)> words, Job job)
    {
        var aligner = new GraphoneAligner(words);
        double[] probabilities = aligner.FindGraphones(job);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            var counts = new double[probabilities.Length];
            for (int i = 0; i < aligner.entries.Count; i++)
            {
                if (i % 4096 == 0) job.Progress("Aligning letters and phones", (iteration + ((double)i / aligner.entries.Count)) / Iterations);
                aligner.Expect(aligner.entries[i], probabilities, counts);
            }

            double total = counts.Sum();
            probabilities = Array.ConvertAll(counts, count => count / total);
        }

        job.Progress("Choosing the best alignments");
        return [.. aligner.entries.Select(entry => aligner.BestPath(entry, probabilities)).OfType<Graphone[]>()];
    }

    /// <summary>The number of the run that starts at each phone and has each length up to the widest.</summary>
    private int[] NumberRuns(string[] phones, Dictionary<string, int> phoneNumbers)
    {
        foreach (string phone in phones) phoneNumbers.TryAdd(phone, phoneNumbers.Count);
        var numbers = new int[(phones.Length + 1) * (widest + 1)];
        for (int start = 0; start < phones.Length; start++)
        {
            int run = 0;
            for (int length = 1; length <= widest && start + length <= phones.Length; length++)
            {
                run = 1 + runNumbers.Intern(run, phoneNumbers[phones[start + length - 1]]);
                if (run == runs.Count) runs.Add(string.Join(" ", phones, start, length));
                numbers[(start * (widest + 1)) + length] = run;
            }
        }

        return numbers;
    }

    private double[] FindGraphones(Job job)
    {
        foreach (Entry entry in entries)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            BuildLattice(entry);
        }

        return [.. startingWeights];
    }

    /// <summary>Fills the edges that lie on a whole path, and gives the last node.</summary>
    [MethodImpl(Hot.Loop)]
    private int BuildLattice(Entry entry)
    {
        int letters = entry.Letters.Length, phones = (entry.Runs.Length / (widest + 1)) - 1;
        edges.Clear();
        for (int i = 0; i < letters; i++)
        {
            int leastAfter = phones - (widest * (letters - i - 1));
            for (int j = Math.Max(0, leastAfter - widest); j <= Math.Min(phones, widest * i); j++)
            {
                for (int length = Math.Max(0, leastAfter - j); length <= Math.Min(widest, phones - j); length++)
                {
                    int run = entry.Runs[(j * (widest + 1)) + length];
                    int graphone = graphoneNumbers.Intern(entry.Letters[i], run);
                    if (graphone == graphones.Count) AddGraphone(entry.Letters[i], run, length);
                    edges.Add(new((i * (phones + 1)) + j, ((i + 1) * (phones + 1)) + j + length, graphone));
                }
            }
        }

        return (letters * (phones + 1)) + phones;
    }

    private void AddGraphone(char letter, int run, int length)
    {
        double weight = 1;
        for (int step = Math.Abs(length - 1); step > 0; step--) weight *= Irregularity;
        graphones.Add((letter, run));
        startingWeights.Add(weight);
    }

    /// <summary>Adds how often each graphone is expected in the entry.</summary>
    [MethodImpl(Hot.Loop)]
    private void Expect(Entry entry, double[] probabilities, double[] counts)
    {
        int last = BuildLattice(entry);
        Array.Clear(forward, 0, last + 1);
        Array.Clear(backward, 0, last + 1);
        forward[0] = 1;
        foreach (Edge edge in edges) forward[edge.To] += forward[edge.From] * probabilities[edge.Graphone];
        if (forward[last] < 1e-300) return;

        backward[last] = 1 / forward[last];
        for (int i = edges.Count - 1; i >= 0; i--)
        {
            Edge edge = edges[i];
            double onward = probabilities[edge.Graphone] * backward[edge.To];
            backward[edge.From] += onward;
            counts[edge.Graphone] += forward[edge.From] * onward;
        }
    }

    [MethodImpl(Hot.Loop)]
    private Graphone[]? BestPath(Entry entry, double[] probabilities)
    {
        int last = BuildLattice(entry);
        var arrivals = new Edge[last + 1];
        Array.Clear(forward, 0, last + 1);
        forward[0] = 1;
        foreach (Edge edge in edges)
        {
            double probability = forward[edge.From] * probabilities[edge.Graphone];
            if (probability <= forward[edge.To] * Tie) continue;
            forward[edge.To] = probability;
            arrivals[edge.To] = edge;
        }

        if (forward[last] == 0) return null;
        var path = new Graphone[entry.Letters.Length];
        for (int i = path.Length - 1, node = last; i >= 0; i--, node = arrivals[node].From)
        {
            (char letter, int run) = graphones[arrivals[node].Graphone];
            path[i] = new(letter, runs[run]);
        }

        return path;
    }

    private readonly record struct Entry(string Letters, int[] Runs);

    private readonly record struct Edge(int From, int To, int Graphone);
}
