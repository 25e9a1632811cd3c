using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Reads one lattice in HTK's Standard Lattice Format, with words on nodes or on links.</summary>
internal sealed class SlfReader(string path, LatticeReadOptions options)
{
    private const int Absent = -2;

    private readonly LatticeBuilder builder = new(path, options.Ignore);
    private readonly Dictionary<int, Node> nodes = [];
    private readonly List<Link> links = [];
    private (int Value, long Line)? start, end, nodeCount, linkCount;
    private double? lmFactor, insertionPenalty;
    private double logBase = Math.E, acousticScale = 1, pronunciationScale = 1, timeScale = 1;
    private string? utterance;
    private bool hasLmScores, wordsStartAtNodes;

    public void Add(TextBlock block)
    {
        ReadOnlySpan<byte> rest = block.Bytes;
        for (int index = 0, length; !rest.IsEmpty; index++, rest = rest.Slice(length + 1))
        {
            ReadOnlySpan<byte> line = rest.Slice(0, length = rest.IndexOf((byte)'\n'));
            var fields = new SlfFields(line, path, block.LineNumber(index));
            // In HTK a node is the end of its word, and in PocketSphinx the start.
            if (!fields.MoveNext()) wordsStartAtNodes |= line.IndexOf("PocketSphinx"u8) >= 0;
            else if (fields.Is('J', "LINK"u8)) ReadLink(ref fields);
            else if (fields.Is('I', "NODE"u8)) ReadNode(ref fields);
            else ReadHeader(ref fields);
        }
    }

    public Lattice Finish(string fileId)
    {
        if (nodes.Count == 0) throw new LmAdaptException("InvalidLattice", "The file defines no node. Check that it is a lattice in HTK's text format (SLF).", path);
        foreach (Link link in links) AddLink(link);
        CheckCount(nodeCount, nodes.Count, "nodes");
        CheckCount(linkCount, links.Count, "links");
        Node first = Terminal(start, "start", link => link.To), last = Terminal(end, "end", link => link.From);
        int from = first.Number, to = last.Number;

        // The one node whose word no link has taken gets a link of its own.
        if (wordsStartAtNodes && last.Word >= 0) builder.AddLink(new(last.Number, to = builder.AddNode(last.Time), last.Word, 0, 0), 0);
        if (!wordsStartAtNodes && first.Word >= 0) builder.AddLink(new(from = builder.AddNode(first.Time), first.Number, first.Word, 0, 0), 0);
        double? penalty = logBase == 0 ? insertionPenalty : insertionPenalty * Math.Log(logBase);
        return builder.Build(options.IdFromHeader && utterance is not null ? utterance : fileId, from, to, new(lmFactor, penalty, hasLmScores));
    }

    private void ReadHeader(ref SlfFields fields)
    {
        do
        {
            if (fields.Is('U', "UTTERANCE"u8)) utterance = fields.Text();
            else if (fields.Is('N', "NODES"u8)) nodeCount = nodeCount is null ? (fields.Index(), fields.Line) : throw fields.Invalid("A second lattice starts here, and a file holds one");
            else if (fields.Is('L', "LINKS"u8)) linkCount = (fields.Index(), fields.Line);
            else if (fields.Is('S', "SUBLAT"u8)) throw fields.Invalid("Sub-lattices are not read: expand them with HLRescore");
            else if (fields.Is("start"u8)) start = (fields.Index(), fields.Line);
            else if (fields.Is("end"u8)) end = (fields.Index(), fields.Line);
            else if (fields.Is("lmscale"u8)) lmFactor = fields.Number();
            else if (fields.Is("wdpenalty"u8)) insertionPenalty = fields.Number();
            else if (fields.Is("acscale"u8)) acousticScale = fields.Number();
            else if (fields.Is("prscale"u8)) pronunciationScale = fields.Number();
            else if (fields.Is("tscale"u8)) timeScale = fields.Number();
            else if (fields.Is("base"u8)) logBase = fields.Number() is >= 0 and not 1 ? fields.Number() : throw fields.Invalid("No logarithm has this base");
        }
        while (fields.MoveNext());
    }

    private void ReadNode(ref SlfFields fields)
    {
        (int id, int word, double time) = (fields.Index(), Absent, double.NaN);
        while (fields.MoveNext())
        {
            if (fields.Is('t', "time"u8)) time = timeScale * fields.Number();
            else if (fields.Is('W', "WORD"u8)) word = builder.Word(fields.Text());
        }

        if (!nodes.TryAdd(id, new(builder.AddNode(time), word, time))) throw fields.Invalid(FormattableString.Invariant($"Node {id} is defined twice"));
    }

    private void ReadLink(ref SlfFields fields)
    {
        var link = new Link { From = Absent, To = Absent, Word = Absent, Line = fields.Line };
        while (fields.MoveNext())
        {
            if (fields.Is('S', "START"u8)) link.From = fields.Index();
            else if (fields.Is('E', "END"u8)) link.To = fields.Index();
            else if (fields.Is('a', "acoustic"u8)) link.Acoustic += acousticScale * NaturalLog(fields.Number());
            else if (fields.Is('r', "pronunciation"u8)) link.Acoustic += pronunciationScale * NaturalLog(fields.Number());
            else if (fields.Is('l', "language"u8)) (link.Language, hasLmScores) = ((float)NaturalLog(fields.Number()), true);
            else if (fields.Is('W', "WORD"u8)) link.Word = builder.Word(fields.Text());
        }

        links.Add(link.From != Absent && link.To != Absent ? link : throw fields.Invalid("The link lacks S= or E="));
    }

    // Base 0 declares plain probabilities.
    private double NaturalLog(double score) => (options.LogBase ?? logBase) is var stated and not 0 ? score * Math.Log(stated) : Log10.Of(score) * Log10.Ln10;

    private void AddLink(Link link)
    {
        Node from = Find(link.From, link.Line), to = Find(link.To, link.Line);
        int word = link.Word != Absent ? link.Word : (wordsStartAtNodes ? from : to).Word;
        builder.AddLink(new(from.Number, to.Number, Math.Max(word, LatticeLink.NoWord), link.Language, link.Acoustic), link.Line);
    }

    private Node Find(int id, long line) => nodes.TryGetValue(id, out Node node) ? node
        : throw new LmAdaptException("DanglingLink", FormattableString.Invariant($"Node {id} is not defined. Add its I= line, or write the lattice again."), path, line);

    private void CheckCount((int Value, long Line)? stated, int found, string what)
    {
        if (stated is not { } count || count.Value == found) return;
        string message = FormattableString.Invariant($"The header states {count.Value} {what} and the file has {found}. It may be truncated: write it again.");
        throw new LmAdaptException("LatticeCountMismatch", message, path, count.Line);
    }

    private Node Terminal((int Value, long Line)? stated, string field, Func<Link, int> excluded)
    {
        if (stated is { } named) return Find(named.Value, named.Line);
        int[] candidates = [.. links.SelectMany(link => new[] { link.From, link.To }).Except(links.Select(excluded))];
        // Without a candidate there is no link or there is a cycle, which the builder reports.
        return candidates.Length <= 1 ? nodes[candidates.Length == 1 ? candidates[0] : nodes.Keys.Min()]
            : throw new LmAdaptException("DanglingLink", FormattableString.Invariant($"Nodes {candidates[0]} and {candidates[1]} could both be the {field}. Name it with {field}= in the header."),
                path, links.First(link => link.From == candidates[1] || link.To == candidates[1]).Line);
    }

    private readonly record struct Node(int Number, int Word, double Time);

    private record struct Link(int From, int To, int Word, float Language, double Acoustic, long Line);
}
