using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Changes the vocabulary of a finished model, without its training text.</summary>
internal static class WordEditing
{
    /// <summary>
    /// Gives each of <paramref name="words"/> that the model lacks a unigram of <paramref name="probability"/>, by default that of the
    /// average word. The old unigrams make room; longer n-grams keep their probabilities.
    /// </summary>
    public static BackoffModel Add(LanguageModel source, Vocabulary words, double? probability, Job job)
    {
        BackoffModel model = BackoffModel.Prepare(source, job);
        Vocabulary vocabulary = Vocabulary.Union([model.Vocabulary, words]).WithClosure(model.Vocabulary.IsClosed);
        int added = vocabulary.Size - model.Vocabulary.Size;
        job.Detail($"{added} of the {words.Size - Vocabulary.FirstWord} words are new.");
        if (added == 0) return model;
        WarnOfSpelling(model.Vocabulary, words, job);
        double each = probability ?? 1.0 / (vocabulary.Count - 1);
        if (!(each > 0 && each * added < 1))
        {
            throw new LmAdaptException(
                "InvalidProbability", FormattableString.Invariant($"For {added} new words, -Probability must lie above 0 and below {1.0 / added:G3}."));
        }

        NGramTrie trie = TrieUnion.Of([model.Trie], vocabulary, job, out IntegerArray[] places);
        places[0].Dispose();
        NativeArray<float> probabilities = Projection.Onto(trie, model, job);
        int[] old = vocabulary.MapTo(model.Vocabulary);
        for (int word = 0; word < vocabulary.Size; word++)
        {
            long node = NGramTrie.Unigram(word);
            bool isNew = word >= Vocabulary.FirstWord && old[word] == Vocabulary.Unknown;
            probabilities[node] = Log10.OfProbability(isNew ? each : Log10.Power(probabilities[node]) * (1 - (each * added)));
        }

        return BackoffSolver.Solve(model.Name, trie, probabilities, job);
    }

    /// <summary>The model given that it says only <paramref name="words"/>: after each history, those keep their ratios.</summary>
    public static BackoffModel Restrict(LanguageModel source, Vocabulary words, Job job)
    {
        BackoffModel model = BackoffModel.Prepare(source, job);
        int[] map = model.Vocabulary.MapTo(words);
        Vocabulary kept = model.Vocabulary.Where(word => map[word] != Vocabulary.Unknown);
        job.Detail($"{model.Vocabulary.Size - kept.Size} words are dropped.");
        if (kept.Size == Vocabulary.FirstWord)
        {
            throw new LmAdaptException("NoCommonWords", $"{model.Name}: The list has none of the model's words. Check that both use the same case and language.");
        }

        return kept == model.Vocabulary ? model : Rescaling.Apply(Drop(model, kept, job), Rescaling.Neutral(kept), model.Name, job);
    }

    /// <summary>The n-grams over a part of the model's vocabulary, with their values as they were: still to be normalised.</summary>
    public static BackoffModel Drop(BackoffModel model, Vocabulary kept, Job job)
    {
        if (kept == model.Vocabulary) return model;
        using NativeArray<bool> all = job.Allocate<bool>(model.Trie.NodeCount);
        job.For(all.Length, 1 << 20, (begin, end) => all.Slice(begin, (int)(end - begin)).Fill(true));
        NGramTrie trie = model.Trie.Filter(all, kept, job, out IntegerArray origins);
        using (origins)
        {
            NativeArray<float> probabilities = Gather(model.Probabilities, origins, trie.NodeCount, job);
            return new(model.Name, trie, probabilities, Gather(model.Backoffs, origins, trie.HistoryCount, job), isNormalized: false);
        }
    }

    /// <summary>The values of the first <paramref name="count"/> nodes that a filter kept.</summary>
    public static NativeArray<float> Gather(ScoreArray values, IntegerArray origins, long count, Job job)
    {
        using NativeArray<float> plain = values.Copy(values.Length, job);
        return plain.Gather(origins, count, job);
    }

    // "Varroa" in a model of lower case matches no text and no lexicon.
    private static void WarnOfSpelling(Vocabulary known, Vocabulary words, Job job)
    {
        var habits = new SpellingHabits(known);
        string? odd = words.GetWords().FirstOrDefault(word => char.IsLetter(word[0]) && !known.Contains(word) && !habits.HasOwnCase(word));
        if (odd is not null) job.Warn($"'{odd}' was added as it is, though the model writes its words in another case. Add-LanguageModelTerm respells.");
    }
}
