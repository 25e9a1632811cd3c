namespace LmAdapt.Text;

/// <summary>Guesses how common a word is without any model: names are rare, and so are long words (Zipf's law of abbreviation).</summary>
internal static class FrequencyByShape
{
    // All in log10.
    private const double OfFunctionWord = -2.5, OfName = -6.8, OfEmptyWord = -3.5, PerLetter = -0.2, Least = -5.8;

    private static readonly HashSet<string> EnglishFunctionWords = [.. Utterance.Split(
        """
        a about after again against all almost already also always an and another any anything are around as at away back be because
        been before being between both but by came can come could did different do does doing down during each enough even ever
        every everything first for from get go going good got had has have having he her here herself him himself his how however i
        if in into is it its itself just know like little looked made make many may me might more most mr mrs much must my myself
        never no not nothing now of off oh on once one only or other others our out over own people perhaps rather really right said
        same say see shall she should since so some something sometimes still such than that the their them themselves then there
        therefore these they thing things think this those though thought three through time to together too two under until up upon
        us very was we well were what when where whether which while who why will with within without would yes yet you your yourself
        """)];

    public static double Of(string term, bool isName) => Utterance.Split(term).Sum(word =>
    {
        string stem = SpellingHabits.Lower(word).Replace('’', '\'');
        bool isFunctionWord = stem.EndsWith("n't", StringComparison.Ordinal) || EnglishFunctionWords.Contains(stem.Split('\'')[0]);
        if (isFunctionWord) return OfFunctionWord;
        return isName ? OfName : Math.Max(Least, OfEmptyWord + (PerLetter * word.Length));
    });
}
