using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Evaluation;

/// <summary>
/// Measures several models on one text. A model that knows more of the text's words is scored on more rare words, and so
/// seems worse. Each result therefore also has the perplexity on the tokens that all the models know.
/// </summary>
internal sealed class PerplexityComparison(ScoreUnit unit, Corpus corpus, Vocabulary? vocabulary)
{
    // Models may be large, so only their scores are kept. The latest waits unscored: if it
    // stays alone, no token's score is needed.
    private readonly List<Scored> scored = [];
    private LanguageModel? latest;

    public void Add(LanguageModel model, Job job)
    {
        if (latest is not null) scored.Add(Score(latest, job));
        latest = model;
    }

    /// <summary>The results of each model in turn.</summary>
    public IReadOnlyList<PerplexityResult> Finish(Job job)
    {
        if (latest is null) return [];
        if (scored.Count == 0) return MeasureAlone(latest, job);
        scored.Add(Score(latest, job));
        latest = null;

        SentenceList text = corpus.Read(job);
        bool[] isUnshared = [.. Enumerable.Range(0, text.Vocabulary.Size)
            .Select(word => scored.Exists(model => model.IsOov[word]))];
        PerplexityResult[][] results = [.. scored.Select(model => Results(model, text, isUnshared, job))];
        WarnOfDifferentTokens([.. results.Select(own => own.Sum(result => result.Oov))], text, isUnshared, job);
        return [.. results.SelectMany(own => own)];
    }

    /// <summary>Warns if the text is spelt otherwise than the model, or is one that the model has seen.</summary>
    public static void CheckText(LanguageModel model, SentenceList text, Job job)
    {
        SpellingCheck.Warn(text, model.Vocabulary, job);
        SeenText.Warn(model, text, job);
    }

    private static void WarnOfDifferentTokens(long[] unknown, SentenceList text, bool[] isUnshared, Job job)
    {
        double[] counts = text.WithWeights(null).CountWords(job);
        long partlyKnown = (long)counts.Where((_, word) => isUnshared[word]).Sum() - unknown.Min();
        if (partlyKnown == 0) return;
        job.Warn("The models do not know the same words of the text, so Perplexity is over different tokens, "
            + "and one that knows more words "
            + "can seem worse. Compare SharedPerplexity, which is over the tokens that all of them know.");
    }

    [MethodImpl(Hot.Loop)]
    private static ScoreTotals Sum(Scored model, SentenceList text, int first, int end, long start, bool[] isOov)
    {
        ScoreTotals sum = default;
        for (int sentence = first; sentence < end; sentence++)
        {
            ReadOnlySpan<int> tokens = text.Tokens(sentence);
            sum += ScoreTotals.Of(tokens, model.Scores.Slice(start, tokens.Length), isOov);
            start += tokens.Length;
        }

        return sum;
    }

    private PerplexityResult[] MeasureAlone(LanguageModel model, Job job)
    {
        if (unit != ScoreUnit.Corpus || vocabulary is not null || !StreamedPerplexity.Suits(model, corpus))
        {
            CheckText(model, corpus.Read(job), job);
            return Perplexity.Per(unit, model, corpus, vocabulary, job);
        }

        var streamed = new StreamedPerplexity(model, corpus, job);
        PerplexityResult result = streamed.Measure();
        CheckText(model, streamed.Sample, job);
        return [result];
    }

    private Scored Score(LanguageModel model, Job job)
    {
        SentenceList text = corpus.Read(job);
        CheckText(model, text, job);
        var starts = new long[text.Count + 1];
        for (int sentence = 0; sentence < text.Count; sentence++)
        {
            starts[sentence + 1] = starts[sentence] + text.Tokens(sentence).Length;
        }

        NativeArray<double> all = job.Allocate<double>(starts[text.Count]);
        TextScorer.Score(model, text, job, (sentence, _, scores) => scores.CopyTo(all.Slice(starts[sentence], scores.Length)));
        return new(DistinctName(model), all, Perplexity.UnknownWords(model, text, vocabulary, job));
    }

    // Models of one text share its name, so each repeat is numbered.
    private string DistinctName(LanguageModel model)
    {
        string name = model.ToString();
        for (int number = 2; scored.Exists(earlier => earlier.Name == name); number++) name = $"{model} ({number})";
        return name;
    }

    private PerplexityResult[] Results(Scored model, SentenceList text, bool[] isUnshared, Job job)
    {
        var results = new List<PerplexityResult>();
        long start = 0;
        foreach ((string name, int first, int end) in Perplexity.Units(unit, corpus.Name, text))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            ScoreTotals own = Sum(model, text, first, end, start, model.IsOov);
            results.Add(new(model.Name, name, own, Sum(model, text, first, end, start, isUnshared)));
            start += own.Words + own.Sentences;
        }

        model.Scores.Dispose();
        return [.. results];
    }

    private sealed record Scored(string Name, NativeArray<double> Scores, bool[] IsOov);
}
