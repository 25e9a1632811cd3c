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

    private static readonly Regex Mark = new(@"[.,;:!?](?=\W*(\s|$))|[""()“”]", RegexOptions.Compiled);

    private readonly Vocabulary known;
    private readonly Dictionary<string, string> byLowerCase = [];
    private readonly bool isUpper, isCased, hasPunctuation;
    private readonly TextOptions normal;

    public Spelling(BackoffModel model, Job job)
    {
        known = model.Vocabulary;
        double[] shares = model.Marginal(job);
        double upper = 0, lower = 0, digits = 0;
        foreach (int id in Enumerable.Range(Vocabulary.FirstWord, known.Size - Vocabulary.FirstWord).OrderByDescending(id => shares[id]))
        {
            string word = known[id];
            byLowerCase.TryAdd(word.ToLowerInvariant(), word);
            upper += word.Any(char.IsUpper) ? shares[id] : 0;
            lower += word.Any(char.IsLower) ? shares[id] : 0;
            digits += word.All(char.IsDigit) ? shares[id] : 0;
        }

        (isUpper, isCased, hasPunctuation) = (upper > 10 * lower, upper > lower / 100, known.Contains(".") && known.Contains(","));
        normal = new() { Normalize = true, SpellNumbers = digits < 1e-4 && byLowerCase.ContainsKey("two") };
    }

    /// <summary>The same talk if it is spelt as the model is.</summary>
    public Talk Match(Talk talk, Job job)
    {
        if (!Differs(talk.Sentences)) return talk;
        return new(talk.Name, talk.Lines.SelectMany(line =>
        {
            string[][] sentences = [.. Rewrite(string.Join(" ", line.Select(word => word.Word)))];
            bool isAligned = sentences.Sum(words => words.Length) == line.Length;
            double mean = line.Average(word => word.Confidence);
            int at = 0;
            return Array.ConvertAll(sentences, words => Array.ConvertAll(words, word => (word, isAligned ? line[at++].Confidence : mean)));
        }), job);
    }

    /// <summary>The same corpus if it is spelt as the model is.</summary>
    public Corpus Match(Corpus corpus, Job job)
    {
        SentenceList text = corpus.Read(job);
        if (!Differs(text)) return corpus;
        job.Detail($"{corpus.Name}: Matching case and punctuation to the model.");
        TextOptions options = hasPunctuation ? TextOptions.Default : normal;
        var rewritten = new Corpus(corpus.Name, [.. text.Documents.Select(document => TextSource.OfLines(document.Name, document.Path, Lines(document), options))]);
        SentenceList words = rewritten.Read(job.Quiet());
        return new(corpus.Name, words.Respell(id => Respell(words.Vocabulary[id]), job));

        IEnumerable<TextLine> Lines(Document document)
        {
            foreach (int i in document.Sentences)
            {
                if (text.StartsParagraph(i)) yield return new(text.Line(i), "");
                yield return new(text.Line(i), hasPunctuation ? Mark.Replace(text.Text(i), " $0 ") : text.Text(i));
            }
        }
    }

    private bool Differs(SentenceList text)
    {
        string[] lines = [.. Enumerable.Range(0, Math.Min(text.Count, TrialSentences)).Select(i => text.Text((int)(i * Math.Max(1, (double)text.Count / TrialSentences))))];
        return KnownShare(lines.SelectMany(Rewrite)) > KnownShare(lines.Select(Utterance.Split)) + LeastGain;

        double KnownShare(IEnumerable<string[]> sentences) => sentences.SelectMany(words => words).Select(word => known.Contains(word) ? 1.0 : 0).DefaultIfEmpty().Average();
    }

    private IEnumerable<string[]> Rewrite(string line) => Normalizer.Split(new(1, line), normal)
        .Select(sentence => Array.ConvertAll(Utterance.Split(hasPunctuation ? Mark.Replace(sentence.Original, " $0 ") : sentence.Tokens), Respell));

    // A cased model gets its own commonest spelling of the word.
    private string Respell(string word) =>
        hasPunctuation && known.Contains(word) ? word
        : byLowerCase.TryGetValue(word.ToLowerInvariant(), out string? own) ? own
        : isUpper ? word.ToUpperInvariant()
        : isCased ? word
        : word.ToLowerInvariant();
}
