using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Reads one lattice in HTK's Standard Lattice Format, with words on nodes or on links.</summary>
internal sealed class SlfReader
{
    private const int Absent = -2;

    private readonly string path;
    private readonly LatticeBuilder builder;
    private readonly SlfHeader header;
    private readonly Dictionary<int, Node> nodes = [];
    private readonly List<Link> links = [];
    private bool hasLanguageScores;
    private bool hasNGramScores;

    private SlfReader(string path, LatticeReadOptions options)
    {
        this.path = path;
        builder = LatticeBuilder.ForFile(path, options);
        header = new SlfHeader(options);
    }

    /// <summary>Whether the text starts with a comment or with a <c>name=value</c> field.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> text)
    {
        while (!text.IsEmpty && text[0] <= ' ') text = text.Slice(1);
        return !text.IsEmpty && (text[0] == '#' || text[text.IndexOfAny(" \t\n="u8)] == '=');
    }

    public static Lattice Read(IEnumerable<TextBlock> blocks, string fileId, string path, LatticeReadOptions options)
    {
        var reader = new SlfReader(path, options);
        foreach (TextBlock block in blocks)
        {
            using (block) reader.Add(block);
        }

        return reader.Finish(options.IdFromHeader ? reader.header.Utterance ?? fileId : fileId);
    }

    private void Add(TextBlock block)
    {
        ReadOnlySpan<byte> rest = block.Bytes;
        for (int index = 0; !rest.IsEmpty; index++)
        {
            ReadOnlySpan<byte> line = rest.Slice(0, rest.IndexOf((byte)'\n'));
            rest = rest.Slice(line.Length + 1);
            var fields = new SlfFields(line, path, block.LineNumber(index));
            if (!fields.MoveNext()) header.ReadComment(line);
            else if (fields.Is('J', "LINK"u8)) ReadLink(ref fields);
            else if (fields.Is('I', "NODE"u8)) ReadNode(ref fields);
            else header.ReadLine(ref fields);
        }
    }

    private void ReadNode(ref SlfFields fields)
    {
        int id = fields.Index();
        int word = Absent;
        double time = double.NaN;
        while (fields.MoveNext())
        {
            if (fields.Is('t', "time"u8)) time = header.TimeScale * fields.Number();
            else if (fields.Is('W', "WORD"u8)) word = builder.Word(fields.Text());
        }

        if (!nodes.TryAdd(id, new Node(builder.AddNode(time), word, time)))
        {
            throw fields.Invalid(FormattableString.Invariant($"Node {id} is defined twice"));
        }
    }

    private void ReadLink(ref SlfFields fields)
    {
        var link = new Link { From = Absent, To = Absent, Word = Absent, Line = fields.Line };
        while (fields.MoveNext())
        {
            if (fields.Is('S', "START"u8)) link.From = fields.Index();
            else if (fields.Is('E', "END"u8)) link.To = fields.Index();
            else if (fields.Is('a', "acoustic"u8)) link.Acoustic += header.AcousticScale * header.NaturalLog(fields.Number());
            else if (fields.Is('r', "pronunciation"u8)) link.Acoustic += header.PronunciationScale * header.NaturalLog(fields.Number());
            else if (fields.Is('l', "language"u8)) link.Language = (float)header.NaturalLog(fields.Number());
            else if (fields.Is('n', "ngram"u8)) link.NGram = (float)header.NaturalLog(fields.Number());
            else if (fields.Is('W', "WORD"u8)) link.Word = builder.Word(fields.Text());
        }

        if (link.From == Absent || link.To == Absent) throw fields.Invalid("The link lacks S= or E=");
        hasLanguageScores |= link.Language is not null;
        hasNGramScores |= link.NGram is not null;
        links.Add(link);
    }

    private Lattice Finish(string id)
    {
        if (nodes.Count == 0) ImplyNodes();
        else CheckCount(header.NodeCount, nodes.Count, "nodes");
        foreach (Link link in links) AddLink(link);
        CheckCount(header.LinkCount, links.Count, "links");
        Node first = Terminal(header.Start, "start", link => link.To);
        Node last = Terminal(header.End, "end", link => link.From);
        int start = first.Number;
        int end = last.Number;

        // The one node whose word no link has taken gets a link of its own.
        if (header.WordsStartAtNodes && last.Word >= 0)
        {
            end = builder.AddNode(last.Time);
            builder.AddLink(new LatticeLink(last.Number, end, last.Word, 0, 0), 0);
        }
        else if (!header.WordsStartAtNodes && first.Word >= 0)
        {
            start = builder.AddNode(first.Time);
            builder.AddLink(new LatticeLink(start, first.Number, first.Word, 0, 0), 0);
        }

        bool usesNGramScores = hasNGramScores && !hasLanguageScores;
        return builder.Build(id, start, end, header.ToLatticeHeader(hasLanguageScores || hasNGramScores, usesNGramScores));
    }

    // A lattice with words on its links and no times needs no node lines. Its nodes are those below the stated count.
    private void ImplyNodes()
    {
        if (links.Count == 0)
        {
            throw new LmAdaptException(
                "InvalidLattice", "The file has no nodes and no links. Check that it is a lattice in HTK's text format (SLF).", path);
        }

        foreach (int id in LinkedNodes().Where(id => id < (header.NodeCount?.Value ?? int.MaxValue)))
        {
            nodes.Add(id, new Node(builder.AddNode(), Absent, double.NaN));
        }
    }

    private IEnumerable<int> LinkedNodes() => links.SelectMany(link => (int[])[link.From, link.To]).Distinct();

    private void AddLink(Link link)
    {
        Node from = Find(link.From, link.Line);
        Node to = Find(link.To, link.Line);
        Node wordNode = header.WordsStartAtNodes ? from : to;
        int word = Math.Max(LatticeLink.NoWord, link.Word != Absent ? link.Word : wordNode.Word);
        float language = (hasLanguageScores ? link.Language : link.NGram) ?? 0;
        builder.AddLink(new LatticeLink(from.Number, to.Number, word, language, link.Acoustic), link.Line);
    }

    private Node Find(int id, long line)
    {
        if (nodes.TryGetValue(id, out Node node)) return node;
        string message = FormattableString.Invariant($"Node {id} is not defined. Add its I= line, or write the lattice again.");
        throw new LmAdaptException("DanglingLink", message, path, line);
    }

    private void CheckCount(StatedNumber? stated, int found, string what)
    {
        if (stated is not { } count || count.Value == found) return;
        string message = FormattableString.Invariant(
            $"The header states {count.Value} {what} and the file has {found}. It may be truncated: write it again.");
        throw new LmAdaptException("LatticeCountMismatch", message, path, count.Line);
    }

    private Node Terminal(StatedNumber? stated, string field, Func<Link, int> excluded)
    {
        if (stated is { } named) return Find(named.Value, named.Line);
        int[] candidates = [.. LinkedNodes().Except(links.Select(excluded))];

        // Without a candidate there is no link or there is a cycle, which the builder reports.
        if (candidates.Length == 0) return nodes[nodes.Keys.Min()];
        if (candidates.Length == 1) return nodes[candidates[0]];
        string message = FormattableString.Invariant(
            $"Nodes {candidates[0]} and {candidates[1]} could both be the {field}. Name it with {field}= in the header.");
        long line = links.First(link => link.From == candidates[1] || link.To == candidates[1]).Line;
        throw new LmAdaptException("DanglingLink", message, path, line);
    }

    private readonly record struct Node(int Number, int Word, double Time);

    private record struct Link(int From, int To, int Word, float? Language, float? NGram, double Acoustic, long Line);
}
