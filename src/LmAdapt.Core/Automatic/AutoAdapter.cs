using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>Adapts one model to talk after talk, choosing its own weights by cross-validation over blocks of each text.</summary>
internal sealed class AutoAdapter
{
    private const int Blocks = 3;

    private readonly BackoffModel background;
    private readonly AutoOptions options;
    private readonly Spelling spelling;
    private readonly Once<SharedSources> sources;

    public AutoAdapter(LanguageModel model, AutoOptions options, Job job)
    {
        (background, this.options) = (BackoffModel.Prepare(model, job), options);
        if (options.MaxNGram is { } size) Pruning.RequireRoom(background.Vocabulary.Count, size);
        spelling = new(background, job);
        sources = new(current => new(background, spelling, options, current));
    }

    public AdaptedModel Adapt(Talk given, Job job)
    {
        Talk talk = spelling.Match(given, job);
        bool isSame = options.Target == AdaptationTarget.Auto ? Screening.IsOwnFirstPass(talk, background, job) : options.Target == AdaptationTarget.SameSpeech;
        var account = new AdaptationAccount(talk.Name, talk.WordCount, isSame ? AdaptationTarget.SameSpeech : AdaptationTarget.NewSpeech);
        if (Screening.Objection(talk, background, job) is { } objection) return Decline(account, objection, job);
        if (talk != given) account = account.With(new("Spelling", null, "case and punctuation matched to the model"));
        if (talk.Sentences.Weights is not null) account = account.With(new("Confidences", null, "counts weighed by the text's confidences"));
        return Mix(talk, isSame ? AutoSettings.SameSpeech : AutoSettings.NewSpeech, account, job);
    }

    private AdaptedModel Mix(Talk talk, AutoSettings settings, AdaptationAccount account, Job job)
    {
        SharedSources shared = sources.Get(job);
        Job quiet = job.Quiet();

        // Passages too are sought without the held-out block, or they would seem to foretell it.
        (Talk Block, Topic Topic)[] folds =
            [.. Enumerable.Range(0, Blocks).Select(k => talk.Hold(k, Blocks, quiet)).Select(fold => (fold.Block, new Topic(fold.Others, shared, settings, quiet)))];
        var whole = new Topic(talk, shared, settings, quiet);
        var components = new Components(shared, whole, Topic.Weigh(folds, settings, quiet), options, settings, quiet);
        Observation[] heldOut = [.. folds.SelectMany(fold => HeldOut.Observe(fold.Block.Sentences, components.For(fold.Topic), background, quiet))];
        List<Component> parts = components.For(whole);
        Gate tuned = Gate.Fit(heldOut, settings.ByHistory && options.Uses(AdaptationMethod.HistoryWeights), quiet), gate = tuned.Scale([.. parts.Select(part => part.Odds)]);
        (double before, double after, double[] weights) = HeldOut.Judge(heldOut, gate);
        if (after >= before) (before, after, weights) = HeldOut.Judge(heldOut, gate = tuned);
        account = account with { BackgroundPerplexity = before, Perplexity = Math.Min(before, after) };
        if (after >= before) return Decline(account, "Adapting does not help on held-out blocks of the text. Give more text, or a -Pool on its subject.", job);

        for (int k = 0; k < parts.Count; k++) account = account.With(new(parts[k].Name, weights[k], parts[k].Detail));
        if (options.Uses(AdaptationMethod.Rescaling)) account = account.With(new("Rescaling", null, "word frequencies moved toward the topic"));
        if (whole.Wide is { } chosen) account = account with { Documents = shared.Pool!.Passages.Describe(whole.Similarities, chosen.WordCount) };
        return Finish(GatedMerge.Merge([.. parts.Select(part => part.Model)], gate, components.Vocabulary, talk.Name, quiet), account, job);
    }

    private AdaptedModel Decline(AdaptationAccount account, string reason, Job job)
    {
        job.Warn($"{account.Text}: The background is given back. {reason}");
        return Finish(background, account with { Reason = reason, Steps = [] }, job);
    }

    private AdaptedModel Finish(BackoffModel model, AdaptationAccount account, Job job)
    {
        if (options.MaxNGram is { } size && model.Trie.NodeCount - (model.Vocabulary.IsClosed ? 2 : 1) > size)
        {
            account = account.With(new("Pruning", null, FormattableString.Invariant($"from {model.NGramCount} to {size:N0} n-grams")));
            model = Pruning.ToSize(FitWords(model, size, job), size, job);
        }

        string[] added = [.. NewWords(model).Select(word => model.Vocabulary[word])];
        string[] missing = options.Lexicon is { } lexicon ? [.. added.Where(word => !lexicon.Contains(word))] : [];
        return new(model, account with { AddedWords = added, MissingFromLexicon = missing });
    }

    // New words take at most a tenth of the room that the background's words leave.
    private BackoffModel FitWords(BackoffModel model, long size, Job job)
    {
        int room = (int)Math.Min(int.MaxValue, (size - background.Vocabulary.Count) / 10);
        HashSet<int> dropped = [.. NewWords(model).Skip(room)];
        return WordEditing.Restrict(model, model.Vocabulary.Where(word => !dropped.Contains(word)), job);
    }

    // The likeliest first.
    private IEnumerable<int> NewWords(BackoffModel model)
    {
        int[] old = model.Vocabulary.MapTo(background.Vocabulary);
        return Enumerable.Range(Vocabulary.FirstWord, old.Length - Vocabulary.FirstWord)
            .Where(word => old[word] == Vocabulary.Unknown)
            .OrderByDescending(word => model.Probabilities[Counting.NGramTrie.Unigram(word)]);
    }
}
