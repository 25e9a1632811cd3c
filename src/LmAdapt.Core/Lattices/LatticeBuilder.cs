using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Collects nodes and links in any order, refuses cycles, drops what lies on no path, and sorts the rest into a <see cref="Lattice"/>.</summary>
internal sealed class LatticeBuilder(string? path, IEnumerable<string> ignored)
{
    private static readonly string[] NonWords = ["!NULL", "!ENTER", "!EXIT", "!SENT_START", "!SENT_END", "!SIL", "<s>", "</s>", "<sil>", "<eps>"];

    private readonly HashSet<string> silent = new(NonWords.Concat(ignored), StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int> known = [];
    private readonly VocabularyBuilder words = new();
    private readonly List<LatticeLink> links = [];
    private readonly List<long> lines = [];
    private readonly List<double> times = [];

    public int AddNode(double time = double.NaN)
    {
        times.Add(time);
        return times.Count - 1;
    }

    public void AddLink(LatticeLink link, long line)
    {
        links.Add(link);
        lines.Add(line);
    }

    /// <summary>The id for a link. Markers and silences are no words, and a pronunciation's number, as in <c>was(2)</c>, is dropped.</summary>
    public int Word(string spelling)
    {
        if (known.TryGetValue(spelling, out int id)) return id;
        string word = VariantToken.WithoutNumber(spelling);
        return known[spelling] = word.Length == 0 || silent.Contains(word) ? LatticeLink.NoWord : words.Add(word);
    }

    public Lattice Build(string id, int start, int end, LatticeHeader header)
    {
        int[] order = SortedLinks();
        bool[] reached = new bool[times.Count], leadsOn = new bool[times.Count];
        reached[start] = leadsOn[end] = true;
        foreach (int link in order) reached[links[link].To] |= reached[links[link].From];
        for (int i = order.Length - 1; i >= 0; i--) leadsOn[links[order[i]].From] |= leadsOn[links[order[i]].To];
        if (!reached[end]) throw new LmAdaptException("LatticeHasNoPath", "No path leads from the lattice's start to its end. Check start= and end=, or write it again.", path);

        LatticeLink[] kept = [.. order.Select(link => links[link]).Where(link => reached[link.From] && leadsOn[link.To])];
        int[] nodes = [.. kept.Select(link => link.From).Distinct(), end], number = new int[times.Count];
        for (int i = 0; i < nodes.Length; i++) number[nodes[i]] = i;
        Vocabulary vocabulary = words.Build(out int[] finalIds);
        foreach (ref LatticeLink link in kept.AsSpan())
        {
            link = link with { From = number[link.From], To = number[link.To], Word = link.IsWord ? finalIds[link.Word] : LatticeLink.NoWord };
        }

        return new(id, vocabulary, kept, [.. nodes.Select(node => times[node])], header);
    }

    // Kahn's topological sort. The links that leave one node stay together.
    private int[] SortedLinks()
    {
        int[] waiting = new int[times.Count], first = new int[times.Count], next = new int[links.Count];
        Array.Fill(first, -1);
        for (int i = links.Count - 1; i >= 0; i--)
        {
            waiting[links[i].To]++;
            (next[i], first[links[i].From]) = (first[links[i].From], i);
        }

        var ready = new Queue<int>(Enumerable.Range(0, times.Count).Where(node => waiting[node] == 0));
        var order = new List<int>(links.Count);
        while (ready.Count > 0)
        {
            for (int link = first[ready.Dequeue()]; link >= 0; link = next[link])
            {
                order.Add(link);
                if (--waiting[links[link].To] == 0) ready.Enqueue(links[link].To);
            }
        }

        return order.Count == links.Count ? [.. order]
            : throw new LmAdaptException("LatticeCycle", "This link closes a cycle, and a lattice has none. Remove it, or write the lattice again.", path, LineInCycle(waiting));
    }

    // Every node that the sort left over is entered from another such node, so walking backwards must end in a cycle.
    private long LineInCycle(int[] waiting)
    {
        var entry = new int[times.Count];
        int node = 0;
        for (int i = 0; i < links.Count; i++)
        {
            if (waiting[links[i].From] > 0) entry[node = links[i].To] = i;
        }

        for (int step = 0; step < times.Count; step++) node = links[entry[node]].From;
        long last = lines[entry[node]];
        for (int at = links[entry[node]].From; at != node; at = links[entry[at]].From) last = Math.Max(last, lines[entry[at]]);
        return last;
    }
}
