using System.Runtime.CompilerServices;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// Collects the n-grams of a file whose words are labels and whose values are natural logarithms, and makes the model.
/// </summary>
internal sealed class LabelledNGrams
{
    // Compilers fold back-off weights into arcs, which can lift one a little above probability 1. Beyond this it is damage.
    private const float HighestLogProbability = 3;
    private const float RoundingAboveOne = 1e-4f;

    // Back-off weights beyond 10 to this power arise from no model, and would overflow the sums.
    private const float HighestLog10Backoff = 100;

    private readonly string path;
    private readonly SymbolTable words;
    private readonly Job job;
    private readonly Dictionary<int, int> ids = [];
    private readonly NGramRows rows;
    private readonly bool[] hasUnigram;
    private long aboveOne;

    /// <param name="unigramLabels">The model's words. The table usually has more.</param>
    public LabelledNGrams(string path, SymbolTable words, IReadOnlyList<int> unigramLabels, int order, Job job)
    {
        this.path = path;
        this.words = words;
        this.job = job;
        var builder = new VocabularyBuilder();
        int[] provisional = [.. unigramLabels.Select(label => builder.AddVerbatim(WordOf(label)))];
        Vocabulary = builder.Build(out int[] finalIds, isClosed: Array.IndexOf(provisional, Vocabulary.Unknown) < 0);
        for (int i = 0; i < provisional.Length; i++) ids[unigramLabels[i]] = finalIds[provisional[i]];
        rows = new NGramRows(Vocabulary, order, job);
        hasUnigram = new bool[Vocabulary.FirstWord];
    }

    public Vocabulary Vocabulary { get; }

    /// <summary>The id in <see cref="Vocabulary"/> of the word that a label stands for.</summary>
    [MethodImpl(Hot.Inline)]
    public int IdOf(int label) => ids.TryGetValue(label, out int id) ? id : throw NoUnigram(label);

    /// <summary>Adds an n-gram of ids, oldest first.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(ReadOnlySpan<int> ngram, float logProbability, float logBackoff)
    {
        float backoff = ToLog10(logBackoff);
        if (!(logProbability <= HighestLogProbability && backoff <= HighestLog10Backoff))
        {
            throw KaldiFaults.Damaged(path, "it holds a number that is no probability");
        }

        if (logProbability > RoundingAboveOne) aboveOne++;
        if (ngram.Length == 1 && ngram[0] < hasUnigram.Length) hasUnigram[ngram[0]] = true;
        bool isStart = ngram.Length == 1 && ngram[0] == Vocabulary.Start;
        rows.Add(ngram, isStart ? Log10.Zero : Math.Min(0, ToLog10(logProbability)), backoff);
    }

    public BackoffModel Build()
    {
        if (!hasUnigram[Vocabulary.Start]) rows.Add([Vocabulary.Start], Log10.Zero, 0);
        if (aboveOne > 0)
        {
            job.Warn(FormattableString.Invariant(
                $"{path}: {aboveOne} n-grams have a probability above 1, and were given 1. If that is new, copy the file again."));
        }

        return rows.Build(path, isRounded: false);
    }

    [MethodImpl(Hot.Inline)]
    private static float ToLog10(float naturalLog) => (float)Math.Max(Log10.Zero, naturalLog / Log10.Ln10);

    private string WordOf(int label)
    {
        string? word = label == SymbolTable.Epsilon ? null : words.WordOf(label);
        if (word is null) throw KaldiFaults.WrongWords(path, words, $"the number {label} is used, and no single word has it");
        if (word == SymbolTable.BackoffSymbol) throw KaldiFaults.WrongWords(path, words, $"the number of #0, {label}, is used for a word");
        return word;
    }

    private LmAdaptException NoUnigram(int label) =>
        KaldiFaults.NotNGram(path, $"'{WordOf(label)}' follows other words, but has no probability of its own");
}
