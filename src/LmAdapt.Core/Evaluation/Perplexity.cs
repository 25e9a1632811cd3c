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
            sentences[sentence] = ScoreTotals.Of(text.Tokens(sentence), scores, isOov);
        });
        string name = model.ToString();
        return [.. Units(unit, corpus.Name, text).Select(part => new PerplexityResult(name, part.Name, Sum(sentences, part.First, part.End)))];
    }

    /// <summary>The runs of sentences that get a result each.</summary>
    internal static IEnumerable<(string Name, int First, int End)> Units(ScoreUnit unit, string corpusName, SentenceList text) => unit switch
    {
        ScoreUnit.Document => text.Documents.Select(document => (document.Name, document.First, document.End)),
        ScoreUnit.Sentence => Enumerable.Range(0, text.Count).Select(sentence => (text.Text(sentence), sentence, sentence + 1)),
        _ => [(corpusName, 0, text.Count)],
    };

    internal static IEnumerable<WordScore> PerWord(LanguageModel model, Corpus corpus, Vocabulary? vocabulary, Job job)
    {
        SentenceList text = corpus.Read(job);
        bool[] isOov = UnknownWords(model, text, vocabulary, job);
        double[] scores = TextScorer.Tokens(model, text, job);
        return (from document in text.Documents
                from sentence in document.Sentences
                from token in text.Tokens(sentence).ToArray()
                select (document, sentence, token))
            .Select((at, index) => new WordScore(text.Vocabulary.WrittenText(at.token), scores[index], isOov[at.token], at.document.Name, text.Line(at.sentence)));
    }

    /// <summary>For each id of the text, whether it goes unscored.</summary>
    [MethodImpl(Hot.Loop)]
    internal static bool[] UnknownWords(LanguageModel model, SentenceList text, Vocabulary? vocabulary, Job job)
    {
        int[] own = text.Vocabulary.MatchTo(model.Vocabulary);
        int[] named = vocabulary is null ? own : text.Vocabulary.MatchTo(vocabulary);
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
