using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Evaluation;

/// <summary>Measures perplexity. A given vocabulary names the words to score, so that models with different ones compare on the same tokens.</summary>
public static class Perplexity
{
    public static PerplexityResult Measure(LanguageModel model, Corpus text, Vocabulary? vocabulary, Job job) => Per(ScoreUnit.Corpus, model, text, vocabulary, job)[0];

    internal static PerplexityResult Measure(LanguageModel model, SentenceList text, Vocabulary? vocabulary, Job job) =>
        Measure(model, new Corpus("text", text), vocabulary, job);

    internal static PerplexityResult[] Per(ScoreUnit unit, LanguageModel model, Corpus corpus, Vocabulary? vocabulary, Job job)
    {
        SentenceList text = corpus.Read(job);
        bool[] isOov = UnknownWords(model, text, vocabulary, job);
        using NativeArray<ScoreTotals> sentences = job.Allocate<ScoreTotals>(text.Count);
        TextScorer.Score(model, text, job, [MethodImpl(Hot.Loop)] (sentence, _, scores) =>
        {
            ReadOnlySpan<int> tokens = text.Tokens(sentence);
            double known = 0, unknown = 0;
            int oov = 0;
            for (int i = 0; i < tokens.Length; i++)
            {
                if (isOov[tokens[i]]) (unknown, oov) = (unknown + scores[i], oov + 1);
                else known += scores[i];
            }

            sentences[sentence] = new(known, unknown, 1, tokens.Length - 1, oov);
        });
        string name = model.Name;
        return unit switch
        {
            ScoreUnit.Document => [.. text.Documents.Select(document => new PerplexityResult(name, document.Name, Sum(sentences, document.First, document.End)))],
            ScoreUnit.Sentence => [.. Enumerable.Range(0, text.Count).Select(sentence => new PerplexityResult(name, text.Text(sentence), sentences[sentence]))],
            _ => [new(name, corpus.Name, Sum(sentences, 0, text.Count))],
        };
    }

    internal static IEnumerable<WordScore> PerWord(LanguageModel model, Corpus corpus, Vocabulary? vocabulary, Job job)
    {
        SentenceList text = corpus.Read(job);
        bool[] isOov = UnknownWords(model, text, vocabulary, job);
        double[] scores = TextScorer.Tokens(model, text, job);
        return (from document in text.Documents
                from sentence in document.Sentences
                from token in text.Tokens(sentence).ToArray()
                select (document, sentence, token))
            .Select((at, index) => new WordScore(text.Vocabulary[at.token], scores[index], isOov[at.token], at.document.Name, text.Line(at.sentence)));
    }

    // For each id of the text, whether it goes unscored.
    [MethodImpl(Hot.Loop)]
    private static bool[] UnknownWords(LanguageModel model, SentenceList text, Vocabulary? vocabulary, Job job)
    {
        int[] own = text.Vocabulary.MapTo(model.Vocabulary), named = vocabulary is null ? own : text.Vocabulary.MapTo(vocabulary);
        var isOov = new bool[own.Length];
        int lacking = 0;
        for (int word = 0; word < own.Length; word++)
        {
            isOov[word] = named[word] == Vocabulary.Unknown;
            if (!isOov[word] && own[word] == Vocabulary.Unknown) lacking++;
        }

        if (lacking > 0) job.Warn($"{model.Name}: The model lacks {lacking} words of the text that -Vocabulary names. They score as <unk>, so the comparison is not exact.");
        return isOov;
    }

    [MethodImpl(Hot.Loop)]
    private static ScoreTotals Sum(NativeArray<ScoreTotals> sentences, int first, int end)
    {
        ScoreTotals sum = default;
        for (int sentence = first; sentence < end; sentence++) sum += sentences[sentence];
        return sum;
    }
}
