using System.Runtime.CompilerServices;
using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// Makes terms likely in a finished model. Each n-gram hw of a term gains some probability g(w|h), and a gain passes to longer
/// histories as probability does, through their back-off weights: e(w|h) = g(w|h) + bo(h)·e(w|h'). So a term rises most where the
/// model expects a word that it has not seen there, and stored n-grams rise with the rest. The result is (p + e) / (1 + Σ e).
/// </summary>
internal sealed class TermBoosting
{
    private readonly NGramTrie trie;
    private readonly IntegerArray suffixes;
    private readonly NativeArray<float> probabilities, backoffs, gains, totals;

    private TermBoosting(BackoffModel model, NGramTrie trie, IntegerArray places, Job job)
    {
        this.trie = trie;
        suffixes = trie.Suffixes(job);
        probabilities = Projection.Onto(trie, model, job);
        backoffs = job.Allocate<float>(trie.HistoryCount);
        gains = job.Allocate<float>(trie.NodeCount);
        totals = job.Allocate<float>(trie.HistoryCount);
        job.For(model.Trie.HistoryCount, 1 << 16, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (long history = begin; history < end; history++) backoffs[places[history]] = model.Backoffs[history];
        });
    }

    /// <param name="boost">Multiplies what each term gains.</param>
    public static BackoffModel Boost(LanguageModel source, TermList terms, Job job, double boost = 1)
    {
        BackoffModel model = BackoffModel.Prepare(source, job);
        IReadOnlyList<SpeltTerm> spelt = terms.Spell(model.Vocabulary, job);
        if (spelt.Count == 0) throw TermList.Empty(null);

        var wanted = new TermGains(model, spelt, boost, job);
        NGramTrie trie = TrieUnion.Of([model.Trie, wanted.NGrams], wanted.NGrams.Vocabulary, job, out IntegerArray[] places);
        var boosting = new TermBoosting(model, trie, places[0], job);
        foreach (IntegerArray place in places) place.Dispose();

        foreach ((int[] ngram, double gain) in wanted.Gains()) boosting.gains[trie.Find(ngram)] = (float)gain;
        boosting.Raise(job);
        job.Detail($"{spelt.Count} terms were raised, with {trie.Vocabulary.Size - model.Vocabulary.Size} new words.");
        return BackoffSolver.Solve($"{model.Name} + {terms.Name}", trie, boosting.probabilities, job);
    }

    private void Raise(Job job)
    {
        using (backoffs)
        using (gains)
        using (totals)
        {
            for (int level = 0; level < trie.Order; level++)
            {
                int length = level;
                job.Progress("Raising the terms", (double)length / trie.Order);
                trie.SweepBySuffix(length, suffixes, job, histories =>
                {
                    foreach (long history in histories) RaiseAfter(history, length);
                });
            }
        }
    }

    // On return, gains holds e(w|h) for the history's words, and totals their sum over the whole vocabulary.
    [MethodImpl(Hot.Loop)]
    private void RaiseAfter(long history, int length)
    {
        long first = trie.FirstChild(history), end = trie.EndChild(history);
        double backoff = Log10.Power(backoffs[history]);
        double total = length == 0 ? 0 : backoff * totals[suffixes[history]];
        for (long node = first; node < end; node++)
        {
            total += gains[node];
            if (length > 0) gains[node] += (float)(backoff * GainBelow(history, node));
        }

        totals[history] = (float)total;
        for (long node = first; node < end; node++)
        {
            double raised = (Log10.Power(probabilities[node]) + gains[node]) / (1 + total);
            if (gains[node] > 0 || probabilities[node] > Log10.Zero) probabilities[node] = Log10.OfProbability(raised);
        }
    }

    // e(w|h'). A pruned model may lack h'w, and the word then backs off through the histories in between.
    [MethodImpl(Hot.Inline)]
    private double GainBelow(long history, long node)
    {
        long suffix = suffixes[node];
        double gain = gains[suffix];
        if (gain == 0) return 0;
        long floor = trie.LevelStart(trie.LengthOf(suffix));
        for (long between = suffixes[history]; between >= floor; between = suffixes[between]) gain *= Log10.Power(backoffs[between]);
        return gain;
    }
}
