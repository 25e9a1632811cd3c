using System.Globalization;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Reads an N-best list as a lattice with one path for each distinct word sequence, at its best score.</summary>
internal static class NBestReader
{
    // PocketSphinx counts in logarithms to the base 1.0001, shifted right by ten bits.
    private static readonly double SphinxUnit = 1024 * Math.Log(1.0001);

    private enum Layout
    {
        /// <summary>SRILM's: acoustic score, LM score, number of words, words.</summary>
        ThreeColumns,

        /// <summary>PocketSphinx's: words, score.</summary>
        ScoreLast,

        ScoreFirst,
    }

    public static Lattice Read(IEnumerable<TextLine> lines, string id, string path, LatticeReadOptions options)
    {
        Row[] rows = [.. lines.Select(line => new Row(line.Number, Utterance.Split(line.Text))).Where(row => row.Fields.Length > 0)];
        if (rows.Length == 0) throw new LmAdaptException("InvalidLattice", "The file is empty. Decode the utterance again, or leave the file out.", path);
        Layout layout = new[] { Layout.ThreeColumns, Layout.ScoreLast, Layout.ScoreFirst }.OrderByDescending(form => rows.Count(row => row.Fits(form))).First();
        if (rows.FirstOrDefault(row => !row.Fits(layout)) is { } odd)
        {
            throw new LmAdaptException("InvalidLattice", "This is neither HTK's lattice format nor an N-best entry: words and a score, a score and words, "
                + "or acoustic score, LM score, word count and words. Convert Kaldi's lattices with convert_slf.pl.", path, odd.Line);
        }

        double unit = options.LogBase is { } stated ? Math.Log(stated) : layout switch { Layout.ThreeColumns => Log10.Ln10, Layout.ScoreLast => SphinxUnit, _ => 1 };
        var builder = new LatticeBuilder(path, options.Ignore);
        int start = builder.AddNode(), end = builder.AddNode();
        var tree = new Dictionary<(int Node, int Word), int>();
        var finished = new HashSet<int>();
        foreach (Row row in rows.OrderByDescending(row => row.Score(layout)))
        {
            int node = start;
            foreach (int word in row.Words(layout).Select(builder.Word).Where(word => word >= 0))
            {
                if (!tree.TryGetValue((node, word), out int next)) builder.AddLink(new(node, next = tree[(node, word)] = builder.AddNode(), word, 0, 0), row.Line);
                node = next;
            }

            double language = layout == Layout.ThreeColumns ? row.Number(1) : 0;
            if (finished.Add(node)) builder.AddLink(new(node, end, LatticeLink.NoWord, (float)(language * unit), row.Score(layout) * unit), row.Line);
        }

        return builder.Build(id, start, end, new(null, null, layout == Layout.ThreeColumns));
    }

    private sealed record Row(long Line, string[] Fields)
    {
        public double Number(int field) =>
            field < Fields.Length && double.TryParse(Fields[field], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

        public double Score(Layout layout) => Number(layout == Layout.ScoreLast ? Fields.Length - 1 : 0);

        public bool Fits(Layout layout) =>
            double.IsFinite(Score(layout)) && (layout != Layout.ThreeColumns || (double.IsFinite(Number(1)) && Number(2) >= 0 && Number(2) <= Fields.Length - 3));

        public IEnumerable<string> Words(Layout layout) => layout == Layout.ScoreLast ? Fields.Take(Fields.Length - 1) : Fields.Skip(layout == Layout.ScoreFirst ? 1 : 3);
    }
}
