using System.Text.RegularExpressions;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>How a model writes its words: their case, and whether numbers and punctuation are among them. Rewrites other text to match.</summary>
internal sealed class Spelling
{
    private const int TrialSentences = 2000;
    private const int LeastTrialSentences = 50;

    // Text is left alone unless rewriting makes this share of its words known. A pool is not worth rewriting, nor its index
    // building again, for a few numerals and hyphens; capitals and punctuation change a tenth of the words or more.
    private const double LeastGain = 0.005;
    private const double LeastGainOfPool = 0.04;

    // A model that says fewer numerals than this spells its numbers out.
    private const double LeastNumeralShare = 1e-4;

    private static readonly Regex Mark = new(@"[.,;:!?](?=\W*(\s|$))|[""()“”]", RegexOptions.Compiled);

    private readonly Vocabulary known;
    private readonly Dictionary<string, string> byLowerCase = [];
    private readonly bool isUpper;
    private readonly bool isCased;
    private readonly bool hasPunctuation;
    private readonly TextOptions normal;

    public Spelling(BackoffModel model, Job job)
    {
        known = model.Vocabulary;
        double[] shares = model.Marginal(job);
        double upper = 0;
        double lower = 0;
        double numerals = 0;
        IEnumerable<int> words = Enumerable.Range(Vocabulary.FirstWord, known.Size - Vocabulary.FirstWord);
        foreach (int id in words.OrderByDescending(id => shares[id]))
        {
            string word = known[id];
            byLowerCase.TryAdd(word.ToLowerInvariant(), word);
            if (word.Any(char.IsUpper)) upper += shares[id];
            if (word.Any(char.IsLower)) lower += shares[id];
            if (word.All(char.IsDigit)) numerals += shares[id];
        }

        isUpper = upper > 10 * lower;
        isCased = upper > lower / 100;
        hasPunctuation = known.Contains(".") && known.Contains(",");
        normal = new() { Normalize = true, SpellNumbers = numerals < LeastNumeralShare && byLowerCase.ContainsKey("two") };
    }

    /// <summary>The same talk if it is spelt as the model is.</summary>
    public Talk Match(Talk talk, Job job)
    {
        bool differs = !talk.IsVerbatim && GainOfRewriting(talk.Sentences, TrialSentences) > LeastGain;
        return differs ? new(talk.Name, talk.Lines.SelectMany(Rewrite), job) : talk;
    }

    /// <summary>The same corpus if it is spelt as the model is. Each file is judged alone, since a library holds all kinds.</summary>
    public Corpus Match(Corpus corpus, Job job) => Match(corpus, LeastGain, job);

    /// <summary>The same pool if it is spelt nearly as the model is.</summary>
    public Corpus MatchPool(Corpus pool, Job job) => Match(pool, LeastGainOfPool, job);

    private static SentenceList View(SentenceList text, IEnumerable<Document> documents) =>
        text.Select([.. documents.SelectMany(document => document.Sentences)]);

    private static string SeparateMarks(string text) => Mark.Replace(text, " $0 ");

    private Corpus Match(Corpus corpus, double leastGain, Job job)
    {
        SentenceList text = corpus.Read(job);
        var runs = new List<(bool Differs, List<Document> Documents)>();
        foreach (IGrouping<string, Document> file in text.Documents.GroupBy(CorpusOutput.FileOf))
        {
            job.Progress("Checking the spelling", (double)file.First().First / text.Count);
            SentenceList sentences = View(text, file);
            int trials = Math.Max(LeastTrialSentences, (int)((long)TrialSentences * sentences.Count / text.Count));
            bool differs = !file.First().Origin.Source.Options.Verbatim && GainOfRewriting(sentences, trials) > leastGain;
            if (runs.Count == 0 || runs[^1].Differs != differs) runs.Add((differs, []));
            runs[^1].Documents.AddRange(file);
        }

        if (!runs.Any(run => run.Differs)) return corpus;
        job.Detail($"{corpus.Name}: Matching case and punctuation to the model.");
        SentenceList[] parts = [.. runs.Select(run => run.Differs ? Rewrite(text, run.Documents, job) : View(text, run.Documents))];
        return new(corpus.Name, parts.Length == 1 ? parts[0] : SentenceList.Concatenate(parts, job));
    }

    private SentenceList Rewrite(SentenceList text, IEnumerable<Document> documents, Job job)
    {
        TextOptions options = hasPunctuation ? TextOptions.Default : normal;
        TextSource[] sources = [.. documents.Select(document => TextSource.OfLines(document.Name, document.Path, Lines(text, document), options))];
        SentenceList words = new Corpus("text", sources).Read(job.Quiet());
        return words.Respell(id => Respell(words.Vocabulary[id]), job);
    }

    private IEnumerable<TextLine> Lines(SentenceList text, Document document)
    {
        foreach (int sentence in document.Sentences)
        {
            if (text.StartsParagraph(sentence)) yield return new(text.Line(sentence), "");
            string line = text.Text(sentence);
            yield return new(text.Line(sentence), hasPunctuation ? SeparateMarks(line) : line);
        }
    }

    /// <summary>By how much rewriting raises the share of known words, in sentences spread over the text.</summary>
    private double GainOfRewriting(SentenceList text, int trialSentences)
    {
        double step = Math.Max(1, (double)text.Count / trialSentences);
        string[] lines = [.. Enumerable.Range(0, Math.Min(text.Count, trialSentences)).Select(i => text.Text((int)(i * step)))];
        return KnownShare(lines.SelectMany(Rewrite)) - KnownShare(lines.Select(Utterance.Split));
    }

    private double KnownShare(IEnumerable<string[]> sentences) =>
        sentences.SelectMany(words => words).Select(word => known.Contains(word) ? 1.0 : 0).DefaultIfEmpty().Average();

    /// <summary>The line's sentences. Each word keeps its confidence if their number stays, and otherwise gets the line's mean.</summary>
    private IEnumerable<TalkWord[]> Rewrite(TalkWord[] line)
    {
        string[][] sentences = [.. Rewrite(string.Join(" ", line.Select(word => word.Text)))];
        bool isAligned = sentences.Sum(words => words.Length) == line.Length;
        double mean = line.Average(word => word.Confidence);
        int first = 0;
        foreach (string[] words in sentences)
        {
            yield return [.. words.Select((word, i) => new TalkWord(word, isAligned ? line[first + i].Confidence : mean))];
            first += words.Length;
        }
    }

    private IEnumerable<string[]> Rewrite(string line)
    {
        foreach (TextPiece sentence in Normalizer.Split(new(1, line), normal))
        {
            string words = hasPunctuation ? SeparateMarks(sentence.Original) : sentence.Tokens;
            yield return Array.ConvertAll(Utterance.Split(words), Respell);
        }
    }

    // A cased model gets its own commonest spelling of the word.
    private string Respell(string word)
    {
        if (hasPunctuation && known.Contains(word)) return word;
        if (byLowerCase.TryGetValue(word.ToLowerInvariant(), out string? own)) return own;
        if (isUpper) return word.ToUpperInvariant();
        return isCased ? word : word.ToLowerInvariant();
    }
}
