using LmAdapt.Evaluation;
using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <param name="Weight">Null for the method's default, or to tune it.</param>
internal sealed record CacheOptions(CacheMethod Method, double? Weight, double Beta, int Size);

/// <summary>Makes cache models, and scores text while their caches learn from a recogniser.</summary>
internal static class OnlineAdaptation
{
    /// <summary>At 1 a word outside the cache would be impossible.</summary>
    public const double MostWeight = 0.999;

    private const double LinearWeight = 0.1, MdeWeight = 0.2;

    public static CacheModel Create(LanguageModel model, CacheOptions options, Corpus? heldOut, Job job)
    {
        if (model.HasMemory) throw new LmAdaptException("NestedCache", $"{model.Name}: The model has a cache already. Start from its background model.");
        if (options.Weight is not null && heldOut is not null) throw new LmAdaptException("ConflictingOptions", "-TuneOn fits the cache's weight. Give it or -CacheWeight, not both.");
        bool isMde = options.Method == CacheMethod.Mde;
        LanguageModel background = isMde ? BackoffModel.Prepare(model, job) : model.Normalized(job);
        CacheModel untuned = At(options.Weight ?? (isMde ? MdeWeight : LinearWeight));
        return heldOut is null ? untuned : At(Math.Min(MostWeight, TuneWeight(untuned, heldOut, job)));

        CacheModel At(double weight) => new(background, options.Method, weight, options.Beta, options.Size, job);
    }

    /// <summary>The perplexity of a text, with the caches fed from its first pass, or without one from the text itself.</summary>
    public static PerplexityResult Measure(LanguageModel model, Corpus text, Corpus? firstPass, Job job)
    {
        if (firstPass is null) return Perplexity.Measure(model, text, null, job);
        TalkPair[] talks = TalkPairs.Match(firstPass.Read(job), text.Read(job));
        var totals = new ScoreTotals[talks.Length];
        job.For(talks.Length, talk => totals[talk] = Score(model, talks[talk], job));
        return new(model.Name, text.Name, totals.Aggregate((sum, part) => sum + part));
    }

    private static ScoreTotals Score(LanguageModel model, TalkPair talk, Job job)
    {
        var running = new RunningModel(model);
        int[] map = talk.Reference.Vocabulary.MapTo(model.Vocabulary);
        string[][] heard = Heard(talk, job);
        ScoreTotals totals = default;
        for (int sentence = 0; sentence < heard.Length; sentence++)
        {
            job.Progress($"Scoring {talk.Name}", (double)sentence / heard.Length);
            int[] tokens = Array.ConvertAll(talk.Reference.Tokens(sentence).ToArray(), token => map[token]);
            var scores = new double[tokens.Length];
            running.Current.Score(tokens, scores);
            double[] unknown = [.. scores.Where((_, i) => tokens[i] == Vocabulary.Unknown)];
            totals += new ScoreTotals(scores.Where((_, i) => tokens[i] != Vocabulary.Unknown).Sum(), unknown.Sum(), 1, tokens.Length - 1, unknown.Length);
            running.Learn(heard[sentence]);
        }

        return totals;
    }

    // What the recogniser heard during each sentence of the reference. An insertion between two goes to the later, so nothing is learnt early.
    private static string[][] Heard(TalkPair talk, Job job)
    {
        string[][] said = Lines(talk.Reference);
        string[][] lines = Lines(talk.FirstPass);
        if (said.Length == lines.Length) return lines;
        string[] words = [.. lines.SelectMany(line => line)];
        Edit[] edits = Aligner.Align([.. said.SelectMany(line => line)], words, job);
        var heard = new string[said.Length][];
        for (int sentence = 0, edit = 0, end = 0; sentence < said.Length; sentence++)
        {
            int first = end;
            for (int left = said[sentence].Length; left > 0; edit++)
            {
                if (edits[edit] != Edit.Insertion) left--;
                if (edits[edit] != Edit.Deletion) end++;
            }

            heard[sentence] = words.AsSpan(first, end - first).ToArray();
        }

        return heard;

        static string[][] Lines(SentenceList text) => [.. Enumerable.Range(0, text.Count).Select(sentence => text.Text(sentence).Split(' '))];
    }

    // EM between the cache and what it is mixed with: the model, or for MDE, as in the paper, the model's marginal.
    private static double TuneWeight(CacheModel model, Corpus heldOut, Job job)
    {
        SentenceList text = heldOut.Read(job);
        int[] map = text.Vocabulary.MapTo(model.Vocabulary);
        double[] scores = TextScorer.Tokens(model.Background, text, job);
        List<double> cached = [], others = [];
        int at = 0;
        foreach (Document document in text.Documents)
        {
            CacheState cache = model.Begin();
            foreach (int[] tokens in document.Sentences.Select(sentence => Array.ConvertAll(text.Tokens(sentence).ToArray(), token => map[token])))
            {
                job.Progress("Tuning the cache's weight", (double)at / scores.Length);
                for (int i = 0; i < tokens.Length; i++, at++)
                {
                    if (cache.IsEmpty || !cache.Holds(tokens[i])) continue;
                    cached.Add(cache.Frequency(tokens[i]));
                    others.Add(model.Method == CacheMethod.Mde ? model.Marginal[tokens[i]] / (1 - model.Marginal[Vocabulary.End]) : Log10.Power(scores[at]));
                }

                cache.Learn(tokens);
            }
        }

        if (cached.Count == 0)
        {
            throw new LmAdaptException(
                "TooLittleText",
                $"No document of '{heldOut.Name}' has two sentences of known words, so a cache is never used. Give text with a sentence a line.");
        }

        return ExpectationMaximization.Weights([[.. cached], [.. others]], [.. Enumerable.Range(0, cached.Count)], job)[0];
    }
}
