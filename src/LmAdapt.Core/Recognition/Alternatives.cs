using static System.FormattableString;

namespace LmAdapt.Speech;

/// <summary>
/// Writes what the search considered beside its best words, in forms that Import-Lattice and other toolkits read.
/// </summary>
internal static class Alternatives
{
    /// <summary>Writes <c>id.lat</c>, or <c>id.nbest</c> if <paramref name="listLength"/> is given.</summary>
    /// <param name="start">Seconds to add to the lattice's times.</param>
    public static void Write(Decoding found, string folder, string id, double start, int? listLength, Job job)
    {
        string path = Path.Combine(folder, id);
        Lattice lattice = found.ToLattice(id, start);
        if (listLength is null) AtomicFile.WriteText(path + ".lat", job, file => WriteLattice(lattice, file));
        else AtomicFile.WriteText(path + ".nbest", job, file => WriteList(found.NBest(listLength.Value), lattice.Header, file));
    }

    // SRILM's layout: the acoustic and the language model's log10 scores, the number of words, and the words.
    private static void WriteList(IReadOnlyList<ScoredText> texts, LatticeHeader weights, TextWriter file)
    {
        foreach (ScoredText text in texts)
        {
            double weighted = (weights.LmFactor ?? 0) * text.Language;
            double acoustic = text.Score - weighted - ((weights.InsertionPenalty ?? 0) * text.Words.Count);
            string scores = Invariant($"{acoustic / Log10.Ln10:F4} {text.Language / Log10.Ln10:F4} {text.Words.Count}");
            file.Write(string.Join(" ", text.Words.Prepend(scores)) + "\n");
        }
    }

    // HTK's Standard Lattice Format, with the words on the links and natural logarithms.
    private static void WriteLattice(Lattice lattice, TextWriter file)
    {
        Line($"VERSION=1.0");
        Line($"UTTERANCE={Escape(lattice.Id)}");
        if (lattice.HasLmScores) Line($"lmname={SlfHeader.OwnModelName}");
        if (lattice.LmFactor is { } factor) Line($"lmscale={factor:0.####}");
        if (lattice.InsertionPenalty is { } penalty) Line($"wdpenalty={penalty:0.####}");
        Line($"start=0 end={lattice.NodeCount - 1}");
        Line($"N={lattice.NodeCount} L={lattice.LinkCount}");
        for (int node = 0; node < lattice.NodeCount; node++) Line($"I={node} t={lattice.Times[node]:F2}");
        for (int index = 0; index < lattice.LinkCount; index++)
        {
            LatticeLink link = lattice.Links[index];
            string word = link.IsWord ? Escape(lattice.Vocabulary[link.Word]) : "!NULL";
            string language = lattice.HasLmScores ? Invariant($" l={link.Language:F4}") : "";
            Line($"J={index} S={link.From} E={link.To} W={word} a={link.Acoustic:F4}{language}");
        }

        void Line(FormattableString text) => file.Write(Invariant(text) + "\n");
    }

    private static string Escape(string text)
    {
        string escaped = text.Replace("\\", "\\\\").Replace(" ", "\\ ");
        return escaped is ['\'' or '"', ..] ? "\\" + escaped : escaped;
    }
}
