using System.Text.RegularExpressions;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>How a model writes its words: their case, and whether numbers and punctuation are among them. Rewrites other text to match.</summary>
internal sealed class Spelling
{
    private const int TrialSentences = 2000;

    // Text is left alone unless rewriting makes this share of its words known.
    private const double LeastGain = 0.005;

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
    public Talk Match(Talk talk, Job job) => Differs(talk.Sentences) ? new(talk.Name, talk.Lines.SelectMany(Rewrite), job) : talk;

    /// <summary>The same corpus if it is spelt as the model is.</summary>
    public Corpus Match(Corpus corpus, Job job)
    {
        SentenceList text = corpus.Read(job);
        if (!Differs(text)) return corpus;
        job.Detail($"{corpus.Name}: Matching case and punctuation to the model.");
        TextOptions options = hasPunctuation ? TextOptions.Default : normal;
        TextSource[] sources =
            [.. text.Documents.Select(document => TextSource.OfLines(document.Name, document.Path, Lines(text, document), options))];
        SentenceList words = new Corpus(corpus.Name, sources).Read(job.Quiet());
        return new(corpus.Name, words.Respell(id => Respell(words.Vocabulary[id]), job));
    }

    private static string SeparateMarks(string text) => Mark.Replace(text, " $0 ");

    private IEnumerable<TextLine> Lines(SentenceList text, Document document)
    {
        foreach (int sentence in document.Sentences)
        {
            if (text.StartsParagraph(sentence)) yield return new(text.Line(sentence), "");
            string line = text.Text(sentence);
            yield return new(text.Line(sentence), hasPunctuation ? SeparateMarks(line) : line);
        }
    }

    private bool Differs(SentenceList text)
    {
        double step = Math.Max(1, (double)text.Count / TrialSentences);
        string[] lines = [.. Enumerable.Range(0, Math.Min(text.Count, TrialSentences)).Select(i => text.Text((int)(i * step)))];
        return KnownShare(lines.SelectMany(Rewrite)) > KnownShare(lines.Select(Utterance.Split)) + LeastGain;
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
