using System.Buffers;
using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Models;

/// <summary>Receives a sentence's tokens, as the model's ids, and their log10 probabilities. Sentences come on any thread, in any order.</summary>
internal delegate void SentenceScored(int sentence, ReadOnlySpan<int> tokens, ReadOnlySpan<double> log10Probabilities);

/// <summary>Scores a corpus with any model, in batches across threads.</summary>
internal static class TextScorer
{
    private const int BatchTokens = 1 << 14;

    public static void Score(LanguageModel model, SentenceList text, Job job, SentenceScored receive)
    {
        model.Expect(text.TokenCount, job);
        int[] map = text.Vocabulary.MatchTo(model.Vocabulary);
        int[] bounds = model.HasMemory ? [0, .. text.Documents.Select(document => document.End)] : text.Batches(BatchTokens);
        job.For(bounds.Length - 1, batch =>
        {
            job.Progress("Scoring", (double)bounds[batch] / text.Count);
            if (model.HasMemory) ScoreDocument(model, text, map, text.Documents[batch], job, receive);
            else ScoreBatch(model, text, map, bounds[batch], bounds[batch + 1], receive);
        });
    }

    /// <summary>The log10 probability of every token, sentence ends included, in the order of the text. Unknown words score as <c>&lt;unk&gt;</c>.</summary>
    public static double[] Tokens(LanguageModel model, SentenceList text, Job job)
    {
        var starts = new int[text.Count + 1];
        for (int i = 0; i < text.Count; i++) starts[i + 1] = checked(starts[i] + text.Tokens(i).Length);
        var all = new double[starts[text.Count]];
        Score(model, text, job, (sentence, _, scores) => scores.CopyTo(all.AsSpan(starts[sentence])));
        return all;
    }

    /// <summary>The log10 probability of every sentence. Unknown words score as <c>&lt;unk&gt;</c>.</summary>
    public static double[] Sentences(LanguageModel model, SentenceList text, Job job)
    {
        var totals = new double[text.Count];
        Score(model, text, job, [MethodImpl(Hot.Loop)] (sentence, _, scores) => totals[sentence] = Sum(scores));
        return totals;
    }

    /// <summary>The log10 probability of every sentence over its number of tokens, for a pool of any size.</summary>
    public static NativeArray<double> MeanOfSentences(LanguageModel model, SentenceList text, Job job)
    {
        NativeArray<double> means = job.Allocate<double>(text.Count);
        Score(model, text, job, [MethodImpl(Hot.Loop)] (sentence, _, scores) => means[sentence] = Sum(scores) / scores.Length);
        return means;
    }

    [MethodImpl(Hot.Inline)]
    private static double Sum(ReadOnlySpan<double> scores)
    {
        double total = 0;
        foreach (double score in scores) total += score;
        return total;
    }

    // A cache is slow to update, so a long document is taken a sentence at a time, and can be stopped after each.
    private static void ScoreDocument(LanguageModel model, SentenceList text, int[] map, Document document, Job job, SentenceScored receive)
    {
        var caches = new List<CacheState>();
        LanguageModel current = model.BeginDocument(caches);
        int[][] cacheMaps = [.. caches.Select(cache => model.Vocabulary.MapTo(cache.Vocabulary))];
        foreach (int sentence in document.Sentences)
        {
            job.Progress("Scoring", (double)sentence / text.Count);
            ScoreBatch(current, text, map, sentence, sentence + 1, receive);
            int[] tokens = text.Tokens(sentence).ToArray();
            for (int cache = 0; cache < caches.Count; cache++)
            {
                caches[cache].Learn(Array.ConvertAll(tokens, token => cacheMaps[cache][map[token]]));
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void ScoreBatch(LanguageModel model, SentenceList text, int[] map, int first, int end, SentenceScored receive)
    {
        int count = 0;
        for (int sentence = first; sentence < end; sentence++) count = checked(count + text.Tokens(sentence).Length);
        int[] tokens = ArrayPool<int>.Shared.Rent(count);
        double[] scores = ArrayPool<double>.Shared.Rent(count);
        for (int sentence = first, at = 0; sentence < end; sentence++)
        {
            foreach (int token in text.Tokens(sentence)) tokens[at++] = map[token];
        }

        model.Score(tokens.AsSpan(0, count), scores.AsSpan(0, count));
        for (int sentence = first, at = 0, length; sentence < end; sentence++, at += length)
        {
            length = text.Tokens(sentence).Length;
            receive(sentence, tokens.AsSpan(at, length), scores.AsSpan(at, length));
        }

        ArrayPool<int>.Shared.Return(tokens);
        ArrayPool<double>.Shared.Return(scores);
    }
}
