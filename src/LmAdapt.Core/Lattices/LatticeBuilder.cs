using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Collects nodes and links in any order, refuses cycles, drops what lies on no path, and sorts the rest into a lattice.
/// </summary>
/// <param name="ignored">Tokens that are no words, beside the usual markers and silences.</param>
internal sealed class LatticeBuilder(string? path, IEnumerable<string> ignored)
{
    private const int NoLink = -1;

    private static readonly HashSet<string> Markers =
        new(["!NULL", "!ENTER", "!EXIT", "!SENT_START", "!SENT_END", "<s>", "</s>", "<eps>"], StringComparer.OrdinalIgnoreCase);

    private readonly HashSet<string> silences = new(ignored.Concat(["!SIL", "<sil>"]), StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int> known = [];
    private readonly VocabularyBuilder words = new();
    private readonly List<LatticeLink> links = [];
    private readonly List<long> lines = [];
    private readonly List<float> remainders = [];
    private readonly List<double> times = [];

    /// <summary>
    /// Whether silences stay as words for now, because the model that is yet to be subtracted may have scored them.
    /// </summary>
    private bool KeepsSilences { get; init; }

    public static LatticeBuilder ForFile(string path, LatticeReadOptions options) =>
        new(path, options.Ignore) { KeepsSilences = options.FirstPassModel is not null };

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

    /// <summary>Adds a link with its entry of <see cref="Lattice.Remainders"/>. Either all links have one or none has.</summary>
    public void AddSubtractedLink(LatticeLink link, float remainder)
    {
        AddLink(link, 0);
        remainders.Add(remainder);
    }

    /// <summary>
    /// The id for a link. Markers and silences are no words, and a pronunciation's number, as in <c>was(2)</c>, is dropped.
    /// </summary>
    public int Word(string spelling)
    {
        if (known.TryGetValue(spelling, out int id)) return id;
        string word = VariantToken.WithoutNumber(spelling);
        bool isWord = word.Length > 0 && !Markers.Contains(word) && (KeepsSilences || !silences.Contains(word));
        id = isWord ? words.Add(word) : LatticeLink.NoWord;
        known.Add(spelling, id);
        return id;
    }

    public Lattice Build(string id, int start, int end, LatticeHeader header)
    {
        int[] kept = LinksOnPaths(id, start, end);
        int[] nodes = [.. kept.Select(link => links[link].From).Distinct(), end];
        var numbers = new int[times.Count];
        for (int i = 0; i < nodes.Length; i++) numbers[nodes[i]] = i;
        Vocabulary vocabulary = words.Build(out int[] finalIds);
        LatticeLink[] renumbered = [.. kept.Select(link => Renumber(links[link]))];
        return new(id, vocabulary, renumbered, [.. nodes.Select(node => times[node])], header)
        {
            Remainders = remainders.Count == 0 ? null : [.. kept.Select(link => remainders[link])],
        };

        LatticeLink Renumber(LatticeLink link) => link with
        {
            From = numbers[link.From],
            To = numbers[link.To],
            Word = link.IsWord ? finalIds[link.Word] : LatticeLink.NoWord,
        };
    }

    private int[] LinksOnPaths(string id, int start, int end)
    {
        int[] order = SortedLinks();
        var isReached = new bool[times.Count];
        isReached[start] = true;
        foreach (int link in order) isReached[links[link].To] |= isReached[links[link].From];
        if (!isReached[end])
        {
            throw new LmAdaptException(
                "LatticeHasNoPath", $"No path leads from the start of the lattice {id} to its end. Check both, or write it again.", path);
        }

        var leadsOn = new bool[times.Count];
        leadsOn[end] = true;
        for (int i = order.Length - 1; i >= 0; i--) leadsOn[links[order[i]].From] |= leadsOn[links[order[i]].To];
        return [.. order.Where(link => isReached[links[link].From] && leadsOn[links[link].To])];
    }

    // Kahn's topological sort. The links that leave one node stay together.
    private int[] SortedLinks()
    {
        var waiting = new int[times.Count];
        var firstOut = new int[times.Count];
        var nextOut = new int[links.Count];
        Array.Fill(firstOut, NoLink);
        for (int link = links.Count - 1; link >= 0; link--)
        {
            waiting[links[link].To]++;
            nextOut[link] = firstOut[links[link].From];
            firstOut[links[link].From] = link;
        }

        var ready = new Queue<int>(Enumerable.Range(0, times.Count).Where(node => waiting[node] == 0));
        var order = new List<int>(links.Count);
        while (ready.Count > 0)
        {
            for (int link = firstOut[ready.Dequeue()]; link != NoLink; link = nextOut[link])
            {
                order.Add(link);
                int target = links[link].To;
                waiting[target]--;
                if (waiting[target] == 0) ready.Enqueue(target);
            }
        }

        if (order.Count == links.Count) return [.. order];
        throw new LmAdaptException(
            "LatticeCycle",
            "This link closes a cycle, and a lattice has none. Remove it, or write the lattice again.",
            path,
            LineInCycle(waiting));
    }

    // Every node that the sort left over is entered from another such node, so walking backwards must end in a cycle.
    private long LineInCycle(int[] waiting)
    {
        var entry = new int[times.Count];
        int node = 0;
        for (int link = 0; link < links.Count; link++)
        {
            if (waiting[links[link].From] == 0) continue;
            node = links[link].To;
            entry[node] = link;
        }

        for (int step = 0; step < times.Count; step++) node = links[entry[node]].From;
        long last = lines[entry[node]];
        for (int at = links[entry[node]].From; at != node; at = links[entry[at]].From) last = Math.Max(last, lines[entry[at]]);
        return last;
    }
}
