namespace LmAdapt.Speech;

/// <summary>The header of a lattice in HTK's Standard Lattice Format, with the customs of the program that wrote it.</summary>
internal sealed class SlfHeader(LatticeReadOptions options)
{
    /// <summary>The <c>lmname</c> of the built-in decoder's lattices.</summary>
    public const string OwnModelName = "LmAdapt";

    // The HTK book's value for a scale that a header leaves out.
    private const double DefaultScale = 1;
    private const double SphinxBase = 1.0001;

    // Declares plain probabilities.
    private const double NoLogarithm = 0;

    private double logBase = Math.E;
    private double? lmScale;
    private double? wordPenalty;
    private bool isByPocketSphinx;
    private bool isBySrilm;
    private bool isOurOwn;

    public string? Utterance { get; private set; }

    public StatedNumber? Start { get; private set; }

    public StatedNumber? End { get; private set; }

    public StatedNumber? NodeCount { get; private set; }

    public StatedNumber? LinkCount { get; private set; }

    public double AcousticScale { get; private set; } = DefaultScale;

    public double PronunciationScale { get; private set; } = DefaultScale;

    public double TimeScale { get; private set; } = DefaultScale;

    /// <summary>The weight of <c>n=</c>, which serves as the LM score of a lattice that has no <c>l=</c>.</summary>
    public double? NGramScale { get; private set; }

    /// <summary>In HTK a node is the end of its word. In PocketSphinx and Sphinx-4 it is the start.</summary>
    public bool WordsStartAtNodes => isByPocketSphinx || IsBySphinx4;

    // Sphinx-4 does not name itself, but no other program has both this base and this numbering.
    private bool IsBySphinx4 => logBase == SphinxBase && Start?.Value == 0 && End?.Value == 1 && !isBySrilm;

    public void ReadComment(ReadOnlySpan<byte> line)
    {
        isByPocketSphinx |= line.IndexOf("PocketSphinx"u8) >= 0;
        isBySrilm |= line.IndexOf("SRILM"u8) >= 0;
    }

    public void ReadLine(ref SlfFields fields)
    {
        do
        {
            if (fields.Is('U', "UTTERANCE"u8)) Utterance = fields.Text();
            else if (fields.Is('N', "NODES"u8)) NodeCount = NodeCount is null ? Stated(ref fields) : throw SecondLattice(ref fields);
            else if (fields.Is('L', "LINKS"u8)) LinkCount = Stated(ref fields);
            else if (fields.Is('S', "SUBLAT"u8)) throw fields.Invalid("Sub-lattices are not read: expand them with HLRescore");
            else if (fields.Is("start"u8)) Start = Stated(ref fields);
            else if (fields.Is("end"u8)) End = Stated(ref fields);
            else if (fields.Is("lmscale"u8)) lmScale = fields.Number();
            else if (fields.Is("lmname"u8)) isOurOwn = fields.HasValue(OwnModelName);
            else if (fields.Is("ngscale"u8)) NGramScale = fields.Number();
            else if (fields.Is("wdpenalty"u8)) wordPenalty = fields.Number();
            else if (fields.Is("acscale"u8)) AcousticScale = fields.Number();
            else if (fields.Is("prscale"u8)) PronunciationScale = fields.Number();
            else if (fields.Is("tscale"u8)) TimeScale = fields.Number();
            else if (fields.Is("base"u8)) logBase = Base(ref fields);
        }
        while (fields.MoveNext());
    }

    public double NaturalLog(double score)
    {
        double stated = options.LogBase ?? logBase;
        return stated == NoLogarithm ? Log10.Ln(score) : score * Math.Log(stated);
    }

    public LatticeHeader ToLatticeHeader(bool hasLmScores, bool usesNGramScores)
    {
        // Without LM scores, a missing scale says nothing about the weight that a model should get.
        double? factor = (usesNGramScores ? NGramScale : lmScale) ?? (hasLmScores && !isByPocketSphinx ? DefaultScale : null);

        // HTK applies the base to the scores of links only. SRILM applies it to the penalty too.
        double? penalty = isBySrilm && wordPenalty is { } stated ? NaturalLog(stated) : wordPenalty;
        return new(factor, penalty, hasLmScores) { HasSpellingScores = isOurOwn && hasLmScores };
    }

    private static StatedNumber Stated(ref SlfFields fields) => new(fields.Index(), fields.Line);

    private static double Base(ref SlfFields fields) =>
        fields.Number() is >= 0 and not 1 ? fields.Number() : throw fields.Invalid("No logarithm has this base");

    private static LmAdaptException SecondLattice(ref SlfFields fields) =>
        fields.Invalid("A second lattice starts here, and a file holds one");
}

/// <summary>A number of the header, with its line.</summary>
internal readonly record struct StatedNumber(int Value, long Line);
