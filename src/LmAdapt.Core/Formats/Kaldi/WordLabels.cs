using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>A model cut down to the words that a recogniser's graph has, with each word's label.</summary>
internal sealed class WordLabels
{
    /// <summary>What word lists call the unknown word.</summary>
    public static readonly string[] UnknownWords = ["<unk>", "<UNK>", "[unk]"];

    private const int WordsNamedInWarning = 50;

    private readonly int[] labels;

    private WordLabels(BackoffModel model, int[] labels)
    {
        Model = model;
        this.labels = labels;
    }

    public BackoffModel Model { get; }

    /// <summary>
    /// The label of an id of the model. <c>&lt;s&gt;</c> and <c>&lt;/s&gt;</c> have none, nor has a closed model's unknown word.
    /// </summary>
    public int this[int word] => labels[word];

    /// <summary>Leaves out the words that have no label, names them, and shares their probability out among the others.</summary>
    /// <param name="available">The words that the graph can say.</param>
    public static WordLabels Fit(LanguageModel source, IEnumerable<(string Word, int Label)> available, string path, Job job)
    {
        BackoffModel model = source.ToBackoff(job);
        Vocabulary vocabulary = model.Vocabulary;
        int[] labels = Assign(vocabulary, [.. available]);
        int[] leftOut = [.. Enumerable.Range(Vocabulary.FirstWord, vocabulary.Size - Vocabulary.FirstWord).Where(word => labels[word] < 0)];
        bool hasUnknown = labels[Vocabulary.Unknown] >= 0;
        if (leftOut.Length == 0 && (hasUnknown || vocabulary.IsClosed)) return new(model, labels);
        if (leftOut.Length == vocabulary.Size - Vocabulary.FirstWord)
        {
            throw new LmAdaptException(
                "NoCommonWords", "The graph has none of the model's words. Check that both use the same case and language.", path);
        }

        if (leftOut.Length > 0) NameLeftOut(model, leftOut, path, job);
        Vocabulary kept = vocabulary.Where(word => labels[word] >= 0).WithClosure(!hasUnknown);
        int[] keptLabels = [.. labels.Where((label, word) => word < Vocabulary.FirstWord || label >= 0)];
        return new(Restrict(model, kept, job), keptLabels);
    }

    /// <summary>The same with the suffix of every n-gram.</summary>
    public WordLabels WithSuffixes(Job job) => new(SuffixFilling.Complete(Model, job), labels);

    // A word takes the label of its own spelling, or else of one that differs only in how its accents are composed.
    private static int[] Assign(Vocabulary vocabulary, (string Word, int Label)[] available)
    {
        var labels = new int[vocabulary.Size];
        Array.Fill(labels, SymbolTable.NoLabel);
        foreach ((string word, int label) in available)
        {
            int id = vocabulary.IdOf(word);
            if (id == Vocabulary.Unknown && (vocabulary.IsClosed || !UnknownWords.Contains(word))) continue;
            if (labels[id] == SymbolTable.NoLabel || vocabulary.WrittenText(id) == word) labels[id] = label;
        }

        return labels;
    }

    private static void NameLeftOut(BackoffModel model, int[] leftOut, string path, Job job)
    {
        string[] words = [.. leftOut
            .OrderByDescending(word => model.Probabilities[NGramTrie.Unigram(word)])
            .Select(model.Vocabulary.WrittenText)];
        string named = string.Join(", ", words.Take(WordsNamedInWarning));
        int unnamed = words.Length - WordsNamedInWarning;
        string rest = unnamed > 0 ? FormattableString.Invariant($", and {unnamed} more, which -Verbose lists") : "";
        string count = words.Length == 1 ? "1 word was" : FormattableString.Invariant($"{words.Length} words were");
        job.Warn($"{path}: {count} left out, since the recogniser's graph lacks them and cannot take new words: {named}{rest}.");
        if (unnamed > 0) job.Detail($"Also left out: {string.Join(", ", words.Skip(WordsNamedInWarning))}.");
    }

    // After each history, the words that stay keep their ratios.
    [MethodImpl(Hot.Loop)]
    private static BackoffModel Restrict(BackoffModel model, Vocabulary kept, Job job)
    {
        using NativeArray<bool> keep = job.Allocate<bool>(model.Trie.NodeCount);
        for (long node = 0; node < keep.Length; node++) keep[node] = !kept.IsClosed || model.Trie.Word(node) != Vocabulary.Unknown;
        NGramTrie trie = model.Trie.Filter(keep, kept, job, out IntegerArray origins);
        using (origins)
        {
            NativeArray<float> probabilities = Gather(model.Probabilities, trie.NodeCount);
            var cut = new BackoffModel(model.Name, trie, probabilities, Gather(model.Backoffs, trie.HistoryCount));
            return Rescaling.Apply(cut, Rescaling.Neutral(kept), model.Name, job);
        }

        NativeArray<float> Gather(ScoreArray values, long count)
        {
            using NativeArray<float> plain = values.Copy(values.Length, job);
            return plain.Gather(origins, count, job);
        }
    }
}
