using LmAdapt.Counting;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Adaptation;

/// <summary>
/// Adapts one model to talk after talk, choosing its own methods and weights. The work on the model and the pool is done once, at
/// the first talk.
/// </summary>
public sealed class AutoAdapter
{
    private const string NoGain = "Adapting does not help on held-out blocks of the text. Give more text, or a -Pool on its subject.";

    // When a model is pruned, new words take at most this part of the room that the background's words leave.
    private const int RoomPerNewWord = 10;

    private readonly BackoffModel background;
    private readonly AutoOptions options;
    private readonly Spelling spelling;
    private readonly Once<SharedSources> sources;

    public AutoAdapter(LanguageModel model, AutoOptions options, Job job)
    {
        background = BackoffModel.Prepare(model, job);
        this.options = options;
        if (options.MaxNGram is { } size) Pruning.RequireRoom(background.Vocabulary.Count, size);
        spelling = new(background, job);
        sources = new(current => new(background, spelling, options, current));
    }

    /// <summary>Adapts to a first pass, slides or notes. A text that cannot help gives back the background, with a warning.</summary>
    public AdaptedModel Adapt(Corpus text, Job job) => Adapt(Talk.Of(text, job), job);

    /// <summary>Adapts to a transcript, whose confidences weigh its words.</summary>
    public AdaptedModel Adapt(Transcript transcript, Job job) => Adapt(Talk.Of(transcript, job), job);

    internal AdaptedModel Adapt(Talk given, Job job)
    {
        Talk talk = spelling.Match(given, job);
        var account = new AdaptationAccount(talk.Name, talk.WordCount, ChooseTarget(talk, job));
        string? objection = Screening.Objection(talk, background, job);
        if (objection is not null) return Decline(account, objection, job);
        if (talk != given) account = account.With(new("Spelling", null, "case and punctuation matched to the model"));
        if (talk.HasConfidences) account = account.With(new("Confidences", null, "counts weighed by the text's confidences"));
        return Mix(talk, account, job);
    }

    private AdaptationTarget ChooseTarget(Talk talk, Job job)
    {
        if (options.Target != AdaptationTarget.Auto) return options.Target;
        return Screening.IsOwnFirstPass(talk, background, job) ? AdaptationTarget.SameSpeech : AdaptationTarget.NewSpeech;
    }

    private AdaptedModel Mix(Talk talk, AdaptationAccount account, Job job)
    {
        AutoSettings settings = account.Target == AdaptationTarget.SameSpeech ? AutoSettings.SameSpeech : AutoSettings.NewSpeech;
        var mixture = new TalkMixture(talk, sources.Get(job), options, settings, job.Quiet());
        Verdict verdict = mixture.Verdict;
        account = account with
        {
            BackgroundPerplexity = verdict.BackgroundPerplexity,
            Perplexity = Math.Min(verdict.BackgroundPerplexity, verdict.Perplexity),
        };
        if (!verdict.Helps) return Decline(account, NoGain, job);

        account = account with { Steps = [.. account.Steps, .. mixture.Steps], Documents = mixture.ChosenPassages() };
        if (options.Uses(AdaptationMethod.Rescaling)) account = account.With(new("Rescaling", null, "word frequencies moved toward the topic"));
        return Finish(mixture.Merge(job.Quiet()), account, job);
    }

    private AdaptedModel Decline(AdaptationAccount account, string reason, Job job)
    {
        job.Warn($"{account.Text}: The background is given back. {reason}");
        return Finish(background, account with { Reason = reason, Steps = [] }, job);
    }

    private AdaptedModel Finish(BackoffModel model, AdaptationAccount account, Job job)
    {
        if (options.MaxNGram is { } size && model.NGramCount.Sum() > size)
        {
            account = account.With(new("Pruning", null, FormattableString.Invariant($"from {model.NGramCount} to {size:N0} n-grams")));
            model = Pruning.ToSize(DropUnlikelyWords(model, size, job), size, job);
        }

        string[] added = [.. NewWords(model).Select(word => model.Vocabulary[word])];
        string[] missing = options.Lexicon is { } lexicon ? [.. added.Where(word => !lexicon.Contains(word))] : [];
        return new(model, account with { AddedWords = added, MissingFromLexicon = missing });
    }

    private BackoffModel DropUnlikelyWords(BackoffModel model, long size, Job job)
    {
        int room = (int)Math.Min(int.MaxValue, (size - background.Vocabulary.Count) / RoomPerNewWord);
        HashSet<int> dropped = [.. NewWords(model).Skip(room)];
        return WordEditing.Restrict(model, model.Vocabulary.Where(word => !dropped.Contains(word)), job);
    }

    /// <summary>The ids of the words that the background lacks, the likeliest first.</summary>
    private IEnumerable<int> NewWords(BackoffModel model)
    {
        int[] old = model.Vocabulary.MapTo(background.Vocabulary);
        return Enumerable.Range(Vocabulary.FirstWord, old.Length - Vocabulary.FirstWord)
            .Where(word => old[word] == Vocabulary.Unknown)
            .OrderByDescending(word => model.Probabilities[NGramTrie.Unigram(word)]);
    }
}
