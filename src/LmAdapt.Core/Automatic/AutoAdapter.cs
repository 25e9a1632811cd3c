using LmAdapt.Models;
using LmAdapt.Text;
using static System.FormattableString;

namespace LmAdapt.Adaptation;

/// <summary>
/// Adapts one model to talk after talk, choosing its own methods and weights. The work on the model and the pool is done once, at
/// the first talk.
/// </summary>
public sealed class AutoAdapter
{
    private const string NoGain = "Adapting does not help on held-out blocks of the text. Give more text, or a -Pool on its subject.";

    private readonly BackoffModel background;
    private readonly AutoOptions options;
    private readonly SizeLimit limit;
    private readonly Spelling spelling;
    private readonly Once<SharedSources> sources;

    public AutoAdapter(LanguageModel model, AutoOptions options, Job job)
    {
        background = BackoffModel.Prepare(model, job);
        this.options = options;
        limit = new(background, options.MaxNGram);
        spelling = new(background, job);
        sources = new(current => new(background, spelling, options, current));
    }

    /// <summary>Adapts to a first pass, slides or notes. A text that cannot help gives back the background, with a warning.</summary>
    public AdaptedModel Adapt(Corpus text, Job job) => Adapt(TalkTexts.Of([], text, job), null, job);

    /// <summary>Adapts to a transcript, whose confidences weigh its words.</summary>
    public AdaptedModel Adapt(Transcript transcript, Job job) => Adapt(transcript, null, null, job);

    /// <summary>Adapts to whatever is given of a first pass, written text on its subject, and terms.</summary>
    internal AdaptedModel Adapt(Transcript? firstPass, Corpus? notes, TermList? terms, Job job) =>
        Adapt(new TalkTexts(firstPass is null ? null : Talk.Of(firstPass, job), notes), terms, job);

    internal AdaptedModel Adapt(TalkTexts texts, TermList? terms, Job job)
    {
        Draft draft = AdaptToTexts(texts, terms, job) ?? WithoutText(terms!, job);
        if (terms is not null) draft = RaiseTerms(draft, terms, job);
        if (draft.Account.Reason is { } reason) job.Warn($"{draft.Account.Text}: The background is given back. {reason}");
        if (limit.IsExceededBy(draft.Model)) draft = Prune(draft, job);

        string[] added = [.. SizeLimit.NewWords(draft.Model, background.Vocabulary).Select(draft.Model.Vocabulary.WrittenText)];
        string[] missing = options.Lexicon is { } lexicon ? [.. added.Where(word => !lexicon.Contains(word))] : [];
        AdaptationAccount account = draft.Account with { AddedWords = added, MissingFromLexicon = missing };
        job.Detail($"{account.Summary}");
        return new(draft.Model, account);
    }

    private static Draft RaiseTerms(Draft draft, TermList terms, Job job)
    {
        if (draft.Account.Reason is { } reason) job.Warn($"{draft.Account.Text}: Only the terms are used. {reason}");
        var step = new AdaptationStep("Terms", null, Invariant($"{terms.Terms.Count:N0} terms raised"));
        return new(TermBoosting.Boost(draft.Model, terms, job), draft.Account.With(step) with { Reason = null });
    }

    /// <summary>Null if there is no text.</summary>
    private Draft? AdaptToTexts(TalkTexts texts, TermList? terms, Job job)
    {
        if (texts.Main is null)
        {
            return texts.Notes is null ? null : AdaptToTalk(Talk.Of(texts.Notes, job), null, terms, AdaptationTarget.NewSpeech, job);
        }

        // A few words cannot tune any weights, but the notes can tune their own.
        if (texts.Notes is not null && Screening.IsTooShort(texts.Main)) return AdaptToTexts(texts with { Main = null }, terms, job);
        return AdaptToTalk(texts.Main, texts.Notes, terms, options.Target, job);
    }

    private Draft WithoutText(TermList terms, Job job)
    {
        if (options.Pool is not null || options.Index is not null || options.Corpus is not null)
        {
            job.Warn("Terms alone do not show what to take from -Pool or -Corpus, so those are not used. Give -Text as well.");
        }

        long words = terms.Terms.Sum(term => Utterance.Split(term.Text).Length);
        return new(background, new(terms.Name, words, AdaptationTarget.NewSpeech));
    }

    private Draft AdaptToTalk(Talk given, Corpus? notes, TermList? terms, AdaptationTarget wanted, Job job)
    {
        Talk talk = spelling.Match(given, job);
        TargetChoice choice = wanted == AdaptationTarget.Auto ? Screening.ChooseTarget(talk, background) : new(wanted, null);
        var account = new AdaptationAccount(talk.Name, talk.WordCount, choice.Target);
        string? objection = Screening.Objection(talk, background, job);
        if (objection is not null) return new(background, account with { Reason = objection });

        if (talk != given) account = account.With(new("Spelling", null, "case and punctuation matched to the model"));
        if (talk.HasConfidences) account = account.With(new("Confidences", null, "counts weighed by the text's confidences"));
        Draft mixed = Mix(new(talk, ReadNotes(notes, job), WordsOf(terms, job)), account, job);
        if (choice.Reason is null || !mixed.Account.IsAdapted) return mixed;
        return mixed with { Account = mixed.Account.With(new("Target", null, $"{choice.Target}, as {choice.Reason}")) };
    }

    private SentenceList? ReadNotes(Corpus? notes, Job job)
    {
        if (notes is null) return null;
        SentenceList text = spelling.Match(notes, job).Read(job).WithWeights(null);
        string? objection = Screening.LanguageObjection(text, background, job);
        if (objection is not null) job.Warn($"{notes.Name}: This text is not used. {objection}");
        return objection is null ? text : null;
    }

    private Vocabulary? WordsOf(TermList? terms, Job job)
    {
        if (terms is null) return null;
        IEnumerable<string[]> forms = terms.Spell(background.Vocabulary, job).SelectMany(term => term.Forms);
        return Vocabulary.Of(forms.SelectMany(words => words));
    }

    private Draft Mix(Clues clues, AdaptationAccount account, Job job)
    {
        AutoSettings usual = account.Target == AdaptationTarget.SameSpeech ? AutoSettings.SameSpeech : AutoSettings.NewSpeech;
        var mixture = new TalkMixture(clues, sources.Get(job), options, options.Settings ?? usual, job.Quiet());
        Verdict verdict = mixture.Verdict;
        account = account with { BackgroundPerplexity = verdict.BackgroundPerplexity, Perplexity = verdict.Perplexity };

        // A first pass cannot show the worth of the notes' new words, so notes are used whatever it says.
        if (!verdict.Helps && clues.Notes is null)
        {
            return new(background, account with { Perplexity = verdict.BackgroundPerplexity, Reason = NoGain, Steps = [] });
        }

        account = account with { Steps = [.. account.Steps, .. mixture.Steps], Documents = mixture.ChosenPassages() };
        if (options.Uses(AdaptationMethod.Rescaling)) account = account.With(new("Rescaling", null, "word frequencies moved toward the topic"));
        return new(mixture.Merge(job.Quiet()), account);
    }

    private Draft Prune(Draft draft, Job job)
    {
        var step = new AdaptationStep("Pruning", null, Invariant($"from {draft.Model.NGramCount} to {limit.NGrams:N0} n-grams"));
        return new(limit.Prune(draft.Model, job), draft.Account.With(step));
    }

    /// <summary>A model on its way, and the account so far.</summary>
    private sealed record Draft(BackoffModel Model, AdaptationAccount Account);
}
