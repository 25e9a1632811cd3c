using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Keeps an adapted model to the size that the user asked for, or else near that of its background.</summary>
internal sealed class SizeLimit
{
    private const double DefaultGrowth = 1.25;

    // A small background needs the pool's n-grams, and a model of this size is no burden to a recogniser.
    private const long LeastDefault = 4_700_000;

    // New words take at most this part of the room that the background's words leave.
    private const int RoomPerNewWord = 10;

    private readonly Vocabulary known;
    private readonly bool isGiven;

    public SizeLimit(BackoffModel background, long? given)
    {
        known = background.Vocabulary;
        isGiven = given is not null;
        NGrams = given ?? Math.Max(LeastDefault, (long)(DefaultGrowth * background.NGramCount.Sum()));
        Pruning.RequireRoom(known.Count, NGrams);
    }

    public long NGrams { get; }

    /// <summary>The ids of the model's words that are not in <paramref name="known"/>, the likeliest first.</summary>
    public static IEnumerable<int> NewWords(BackoffModel model, Vocabulary known)
    {
        int[] old = model.Vocabulary.MapTo(known);
        return Enumerable.Range(Vocabulary.FirstWord, old.Length - Vocabulary.FirstWord)
            .Where(word => old[word] == Vocabulary.Unknown)
            .OrderByDescending(word => model.Probabilities[NGramTrie.Unigram(word)]);
    }

    public bool IsExceededBy(BackoffModel model) => model.NGramCount.Sum() > NGrams;

    /// <summary>The default limit drops so little that the shorter n-grams need no refitting, which would double the work.</summary>
    public BackoffModel Prune(BackoffModel model, Job job)
    {
        int room = (int)Math.Min(int.MaxValue, (NGrams - known.Count) / RoomPerNewWord);
        HashSet<int> dropped = [.. NewWords(model, known).Skip(room)];
        BackoffModel fewerWords = WordEditing.Restrict(model, model.Vocabulary.Where(word => !dropped.Contains(word)), job.Quiet());
        return Pruning.ToSize(fewerWords, NGrams, job.Quiet(), refit: isGiven);
    }
}
