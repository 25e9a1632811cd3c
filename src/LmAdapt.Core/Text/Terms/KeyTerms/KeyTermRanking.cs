using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Gives log10 of how often people say a word or a phrase in general.</summary>
/// <param name="isName">Whether the text writes it as a name.</param>
internal delegate double GeneralFrequency(string term, bool isName);

/// <summary>
/// Ranks a text's words and phrases by what a recogniser gains from being told of them: how often each will be spoken, times how
/// rare it is in general, since the rarer a word is the more often it is misheard.
/// </summary>
internal sealed class KeyTermRanking
{
    private const int LongestPhrase = 4;

    /// <summary>log10 of the frequency above which a word cannot start or end a phrase.</summary>
    private const double Everyday = -3.2;

    /// <summary>log10 of the frequency below which words are misheard more and more, as bench/Terms.ps1 -ByFrequency shows.</summary>
    private const double HeardWell = -4;

    /// <summary>What is seen once is expected less than once in as much text again.</summary>
    private const double Discount = 0.5;

    /// <summary>A phrase must hold this share of the occurrences of its rarest word.</summary>
    private const double LeastCohesion = 0.5;

    /// <summary>What a word is still worth on its own where it stands outside a phrase that is already listed.</summary>
    private const double ShareAfterPhrase = 0.25;

    private static readonly Regex RomanNumeral = new("^(XL|L?X{0,3})(IX|IV|V?I{0,3})$");

    private readonly WrittenWords text;
    private readonly Candidate[] words;
    private readonly List<Candidate> phrases = [];
    private readonly double[] log10General;
    private readonly bool[] areNames;
    private readonly int total;

    private KeyTermRanking(WrittenWords text, GeneralFrequency general, Job job)
    {
        this.text = text;
        words = [.. Enumerable.Range(0, text.WordCount).Select(word => new Candidate([word]))];
        areNames = [.. Enumerable.Range(0, text.WordCount).Select(text.IsName)];
        log10General = new double[text.WordCount];
        for (int word = 0; word < text.WordCount; word++)
        {
            if (word % 1024 == 0) job.Progress("Looking up words", (double)word / text.WordCount);
            string usual = text.Usual(word);

            // "paper-knife" is no harder to hear than its rarer half.
            bool isCompound = usual.Contains("-") && !usual.Any(char.IsDigit);
            log10General[word] = isCompound ? usual.Split('-').Min(part => general(part, areNames[word])) : general(usual, areNames[word]);
        }

        foreach (int token in text.Tokens.Where(token => token != WrittenWords.Break)) words[token].Count++;
        total = words.Sum(word => word.Count);
        FindPhrases(job);
    }

    public static IReadOnlyList<KeyTerm> Rank(Corpus corpus, GeneralFrequency general, int first, Job job)
    {
        var text = new WrittenWords(OriginalSpelling.Of(corpus.Read(job), job), job);
        return new KeyTermRanking(text, general, job).Choose(first, general, job);
    }

    private bool IsNumber(int word) => !text.Usual(word).Any(char.IsLetter);

    private bool CanBeEdge(int word)
    {
        // "I" and "I'll" have capitals, but are no names.
        string usual = text.Usual(word);
        return log10General[word] < Everyday || (areNames[word] && usual.Length > 2 && usual.IndexOfAny(['\'', '’']) < 0);
    }

    private void FindPhrases(Job job)
    {
        bool[] canBeEdge = [.. Enumerable.Range(0, words.Length).Select(CanBeEdge)];

        // A phrase is numbered as a shorter one and a word. The first numbers are the words' own.
        var numbers = new PairTable();
        var found = new Dictionary<int, Candidate>();
        List<int> tokens = text.Tokens;
        for (int start = 0; start < tokens.Count; start++)
        {
            if (start % (1 << 16) == 0) job.Progress("Counting phrases", (double)start / tokens.Count);
            if (tokens[start] == WrittenWords.Break || !canBeEdge[tokens[start]]) continue;
            int number = tokens[start];
            for (int length = 2; length <= LongestPhrase && tokens[start + length - 1] != WrittenWords.Break; length++)
            {
                int last = tokens[start + length - 1];
                number = words.Length + numbers.Intern(number, last);
                if (!canBeEdge[last]) continue;
                if (!found.ContainsKey(number)) found.Add(number, new([.. tokens.GetRange(start, length)]));
                found[number].Count++;
            }
        }

        phrases.AddRange(found.Values.Where(IsUnit));
    }

    /// <summary>Whether the words belong together: as a name, or by recurring together more often than apart.</summary>
    private bool IsUnit(Candidate phrase)
    {
        if (phrase.Count < LeastCohesion * phrase.Words.Min(word => words[word].Count) || IsNumber(phrase.Words[0])) return false;
        int names = phrase.Words.Count(word => areNames[word]);
        if (names == phrase.Words.Length) return true;

        // "Kara said" recurs, but is no term. "Windows 11" and "Bank of England" are.
        bool endsAsName = areNames[phrase.Words[^1]] || IsNumber(phrase.Words[^1]);
        bool isFramedByNames = areNames[phrase.Words[0]] && endsAsName && phrase.Words.All(word => text.Usual(word) != "and");
        bool isTight = phrase.Count >= LeastCohesion * Math.Max(words[phrase.Words[0]].Count, words[phrase.Words[^1]].Count);
        return phrase.Count > 1 && (isFramedByNames || (isTight && !IsNumber(phrase.Words[^1])));
    }

    /// <summary>What it is worth to be told of something that the text has so often.</summary>
    private double Worth(int count, double log10InGeneral)
    {
        // Full worth goes to what is ten times as likely here as in general.
        double typicality = Math.Clamp(Log10.Of((double)count / total) - log10InGeneral, 0, 1);
        double rarity = Math.Max(0, HeardWell - log10InGeneral);
        return (count - Discount) * rarity * typicality;
    }

    private List<KeyTerm> Choose(int first, GeneralFrequency general, Job job)
    {
        foreach (Candidate word in words)
        {
            int id = word.Words[0];
            bool isTerm = !IsNumber(id) && text.Usual(id).Length > 1 && !RomanNumeral.IsMatch(text.Usual(id));
            word.Score = isTerm ? Worth(word.Count, log10General[id]) : 0;
        }

        foreach (Candidate phrase in phrases)
        {
            // A phrase brings its words, or is itself unlikely though they are common. Per word, it is as rare as its mean word.
            job.Cancellation.ThrowIfCancellationRequested();
            double ofWords = phrase.Words.Distinct().Sum(word => words[word].Score * Math.Min(1, (double)phrase.Count / words[word].Count));
            double log10PerWord = general(Spell(phrase), isName: false) / phrase.Words.Length;
            phrase.Score = ofWords + (ShareAfterPhrase * Worth(phrase.Count, log10PerWord));
        }

        return Cover([.. words.Concat(phrases).Where(candidate => candidate.Score > 0)], first, job);
    }

    /// <summary>Takes the best candidate again and again. What a chosen term has brought is worth less in the others.</summary>
    private List<KeyTerm> Cover(Candidate[] candidates, int first, Job job)
    {
        var chosen = new List<KeyTerm>();
        var covered = new int[words.Length];
        var queue = new SortedSet<(double Cost, int Index)>(candidates.Select((candidate, index) => (-candidate.Score, index)));
        while (queue.Count > 0 && chosen.Count < first)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            (double cost, int index) = queue.Min;
            queue.Remove((cost, index));
            Candidate candidate = candidates[index];
            double score = candidate.Score * ShareLeft(candidate, covered);
            if (score < -cost)
            {
                if (score > 0) queue.Add((-score, index));
                continue;
            }

            chosen.Add(new(Spell(candidate), candidate.Count, score));
            foreach (int word in candidate.Words) covered[word] = Math.Max(covered[word], candidate.Count);
        }

        return chosen;
    }

    private double ShareLeft(Candidate candidate, int[] covered)
    {
        double all = candidate.Words.Sum(Weight);
        return candidate.Words.Sum(word => Weight(word) * Left(word)) / all;

        double Weight(int word) => words[word].Score + 1e-9;

        // A word that was listed on its own still adds a little as part of a phrase.
        double Left(int word) => covered[word] == 0 ? 1
            : candidate.Words.Length == 1 ? ShareAfterPhrase * (1 - ((double)covered[word] / candidate.Count))
            : covered[word] == candidate.Count ? 0 : ShareAfterPhrase;
    }

    private string Spell(Candidate candidate) => string.Join(" ", candidate.Words.Select(text.Usual));

    private sealed class Candidate(int[] words)
    {
        public int[] Words => words;

        public int Count { get; set; }

        public double Score { get; set; }
    }
}
