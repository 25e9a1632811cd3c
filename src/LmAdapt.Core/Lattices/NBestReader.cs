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
        Layout layout = FindLayout(rows, path);
        double unit = options.LogBase is { } stated ? Math.Log(stated) : UsualUnit(layout);
        LatticeBuilder builder = LatticeBuilder.ForFile(path, options);
        int start = builder.AddNode();
        int end = builder.AddNode();
        var tree = new Dictionary<(int Node, int Word), int>();
        var finished = new HashSet<int>();
        foreach (Row row in rows.OrderByDescending(row => row.Score(layout)))
        {
            int node = start;
            foreach (int word in row.Words(layout).Select(builder.Word).Where(word => word >= 0)) node = Follow(node, word, row.Line);
            if (!finished.Add(node)) continue;
            double language = layout == Layout.ThreeColumns ? row.Number(1) : 0;
            builder.AddLink(new(node, end, LatticeLink.NoWord, (float)(language * unit), row.Score(layout) * unit), row.Line);
        }

        return builder.Build(id, start, end, new(null, null, HasLmScores: layout == Layout.ThreeColumns));

        int Follow(int node, int word, long line)
        {
            if (tree.TryGetValue((node, word), out int next)) return next;
            next = builder.AddNode();
            tree.Add((node, word), next);
            builder.AddLink(new(node, next, word, 0, 0), line);
            return next;
        }
    }

    private static Layout FindLayout(Row[] rows, string path)
    {
        if (rows.Length == 0)
        {
            throw new LmAdaptException(
                "InvalidLattice", "The file is empty. Decode the utterance again, or leave the file out.", path);
        }

        Layout[] layouts = [Layout.ThreeColumns, Layout.ScoreLast, Layout.ScoreFirst];
        Layout likeliest = layouts.OrderByDescending(layout => rows.Count(row => row.Fits(layout))).First();
        if (rows.FirstOrDefault(row => !row.Fits(likeliest)) is not { } odd) return likeliest;
        throw new LmAdaptException(
            "InvalidLattice",
            "This is neither HTK's or Kaldi's lattice format nor an N-best entry: words and a score, a score and words, "
            + "or acoustic score, LM score, word count and words. Check that this is the right file.",
            path,
            odd.Line);
    }

    // What a score of 1 is as a natural logarithm.
    private static double UsualUnit(Layout layout) => layout switch
    {
        Layout.ThreeColumns => Log10.Ln10,
        Layout.ScoreLast => SphinxUnit,
        _ => 1,
    };

    private sealed record Row(long Line, string[] Fields)
    {
        public double Number(int field)
        {
            if (field >= Fields.Length) return double.NaN;
            return double.TryParse(Fields[field], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
        }

        public double Score(Layout layout) => Number(layout == Layout.ScoreLast ? Fields.Length - 1 : 0);

        public bool Fits(Layout layout)
        {
            if (!double.IsFinite(Score(layout))) return false;
            if (layout != Layout.ThreeColumns) return true;
            double wordCount = Number(2);
            return double.IsFinite(Number(1)) && wordCount >= 0 && wordCount <= Fields.Length - 3;
        }

        public IEnumerable<string> Words(Layout layout) => layout switch
        {
            Layout.ThreeColumns => Fields.Skip(3),
            Layout.ScoreLast => Fields.Take(Fields.Length - 1),
            _ => Fields.Skip(1),
        };
    }
}
