using LmAdapt.Models;
using LmAdapt.Speech;
using LmAdapt.Text;
using static LmAdapt.Tests.Speech.Emissions;

namespace LmAdapt.Tests.Speech;

public class BeamSearchTests
{
    private static readonly SearchOptions Exhaustive = new()
    {
        Beam = 2000,
        ScoreMargin = 1000,
        LeastTokenScore = -1000,
        LmFactor = 0.7,
        InsertionPenalty = 0.3,
        UnknownWordLog10 = -99,
        SentenceBreakWeight = 0,
        WholeSentenceShare = 1,
    };

    [Fact]
    public void Alignments_of_one_word_add_up_as_in_an_enumeration_of_all_paths()
    {
        string[] tokens = ["", "a", "b", " "];
        for (int seed = 0; seed < 10; seed++)
        {
            ScoreMatrix scores = RandomScores(seed, frames: 6, tokens.Length, forbidden: 3);
            var expected = AllPaths(scores, tokens).GroupBy(path => path.Text)
                .ToDictionary(same => same.Key, same => Math.Log(same.Sum(path => Math.Exp(path.Score))));
            string best = expected.OrderByDescending(pair => pair.Value).First().Key;

            Decoding found = Decode(scores, tokens, options: Exhaustive with { InsertionPenalty = 0 });
            Assert.Equal(best, found.Text);
            Assert.Equal(expected[best], found.Score, 1e-4);
        }
    }

    [Fact]
    public void The_best_score_with_a_model_lies_between_the_best_alignment_and_the_sum_of_all()
    {
        string[] tokens = ["", "a", "b", " "];
        BackoffModel model = ModelOf("a b ab", "ba a", "ab ab b", "bab", "aa b");
        for (int seed = 0; seed < 10; seed++)
        {
            ScoreMatrix scores = RandomScores(seed, frames: 6, tokens.Length);
            ILookup<string, double> paths = AllPaths(scores, tokens).ToLookup(path => path.Text, path => path.Score);
            double bestAlignment = paths.Max(same => same.Max() + LanguageScore(model, same.Key));

            Decoding found = Decode(scores, tokens, model, Exhaustive);
            double sum = Math.Log(paths[found.Text].Sum(Math.Exp)) + LanguageScore(model, found.Text);
            Assert.InRange(found.Score, bestAlignment - 1e-4, sum + 1e-4);
        }
    }

    [Fact]
    public void The_history_decides_between_words_that_sound_alike()
    {
        BackoffModel model = ModelOf("feed the cat", "wear a hat");
        Assert.Equal("feed the hat", Decode("feed the [hc]at").Text);
        Assert.Equal("feed the cat", Decode("feed the [hc]at", model).Text);
        Assert.Equal("wear a hat", Decode("wear a [ch]at", model).Text);
    }

    [Fact]
    public void Looking_ahead_finds_the_word_with_a_beam_of_one()
    {
        BackoffModel model = ModelOf("feed the cat", "wear a hat", "hat hat hat");
        SearchOptions narrow = CtcDecoder.DefaultOptions(hasModel: true) with { Beam = 1 };
        Assert.Equal("feed the cat", Decode(Of(Letters, Spell("feed the [hc]at")), Letters, model, narrow).Text);
    }

    [Fact]
    public void A_clearly_spoken_word_is_written_though_the_model_lacks_it() =>
        Assert.Equal("feed the zebra", Decode("feed the zebra", ModelOf("feed the cat")).Text);

    [Fact]
    public void An_unknown_word_is_spelt_as_the_vocabulary_spells() =>
        Assert.Equal("mating", Decode("mat[qi]ng", ModelOf("eating rating sitting making")).Text);

    [Fact]
    public void A_sentence_may_start_within_an_utterance()
    {
        BackoffModel model = ModelOf("cats sleep", "so we rest", "we pet bats and bats and bats and rest");
        Assert.Equal("cats sleep cats sleep", Decode("cats sleep [bc]ats sleep", model).Text);
    }

    [Fact]
    public void Pieces_that_spell_the_same_word_add_up()
    {
        string[] tokens = ["", "\u2581a", "\u2581ab", "b", "\u2581c"];
        float never = float.NegativeInfinity;
        float[] first = [never, Ln(0.3), Ln(0.3), never, Ln(0.4)];
        float[] second = [Ln(0.5), never, never, Ln(0.5), never];

        // "ab" has 0.15 twice; "c" and "cb" have 0.2 each.
        Decoding found = Decode(new([.. first, .. second], 2, 5), tokens);
        Assert.Equal("ab", found.Text);
        Assert.Equal(Math.Log(0.3), found.Score, 1e-5);
        Assert.Equal(0.3, found.Words[0].Detail.Confidence!.Value, 1e-3);
    }

    [Fact]
    public void Words_have_the_times_of_their_tokens_and_the_posteriors_of_their_texts()
    {
        Decoding found = Decode("go [ab]x");
        Assert.Equal(new WordDetail(0, 0.6, 1), found.Words[0].Detail);
        Assert.Equal(0.6, found.Words[1].Detail.Start);
        Assert.Equal(1 / (1 + Math.Exp(-0.5)), found.Words[1].Detail.Confidence!.Value, 1e-3);
    }

    [Fact]
    public void The_list_of_best_texts_combines_the_alternatives()
    {
        IReadOnlyList<ScoredText> best = Decode("[ab]x to [cd]x").NBest(10);
        Assert.Equal(["ax to cx", "ax to dx", "bx to cx", "bx to dx"], best.Select(text => string.Join(" ", text.Words)).OrderBy(text => text));
        Assert.Equal([0, 0.5, 0.5, 1], best.Select(text => Math.Round(best[0].Score - text.Score, 3)));
    }

    [Fact]
    public void The_lattice_gives_the_same_words_and_can_be_rescored()
    {
        Decoding found = Decode("feed the [hc]at now", ModelOf("feed the cat now", "a hat now"));
        Lattice lattice = found.ToLattice("u");
        Assert.Equal("feed the cat now", found.Text);
        Assert.Equal(found.Text, new Rescorer([lattice], null, new Job()).BestPaths(new()).Utterances[0].Text);
        Assert.Equal("feed the hat now", new Rescorer([lattice], ModelOf("feed the hat now"), new Job()).BestPaths(new()).Utterances[0].Text);
    }

    [Theory]
    [InlineData("feed the cat")]
    [InlineData("the [hc]at wear a")]
    [InlineData("feed the [hc]at wear a [hc]at")]
    public void Rescoring_with_the_same_model_gives_the_same_score_wherever_sentences_end(string spoken)
    {
        BackoffModel model = ModelOf("feed the cat", "wear a hat", "feed the cat");
        SearchOptions options = SearchOptions.Default with { UnknownWordLog10 = -99 };
        string[] tokens = ["", .. spoken.Where(letter => letter is not ('[' or ']')).Distinct().Select(letter => letter.ToString())];
        Decoding found = Decode(Of(tokens, Spell(spoken)), tokens, model, options);

        var weights = new PathWeights(options.LmFactor, options.InsertionPenalty);
        var expanded = ExpandedLattice.Expand(found.ToLattice("u"), model, weights, double.PositiveInfinity, new Job());

        Assert.Equal(found.Score, expanded.BestPath(weights).Score, 1e-3);
    }

    [Fact]
    public void A_long_input_survives_the_tidying_of_its_trail()
    {
        const int Repeats = 4000;
        Decoding found = Decode(string.Concat(Enumerable.Repeat("[ab][cd][ef] ", Repeats)));
        Assert.Equal(Enumerable.Repeat("ace", Repeats), found.Words.Select(word => word.Word));
    }

    [Theory]
    [InlineData("feed the cat", "FEED THE [HC]AT", "feed the cat")]
    [InlineData("FEED THE CAT", "feed the [hc]at", "FEED THE CAT")]
    [InlineData("Feed the Cat", "FEED THE [HC]AT", "Feed the Cat")]
    [InlineData("\u043A\u043E\u0442", "[\u0420\u041A]\u041E\u0422 ", "\u043A\u043E\u0442")]
    public void Tokens_of_one_case_take_the_spelling_of_the_model(string sentence, string spoken, string expected)
    {
        string[] tokens = ["", .. spoken.Where(letter => letter is not ('[' or ']')).Distinct().Select(letter => letter.ToString())];
        Assert.Equal(expected, Decode(Of(tokens, Spell(spoken)), tokens, ModelOf(sentence)).Text);
    }

    [Fact]
    public void Capitals_and_punctuation_of_the_tokens_are_kept_but_not_scored()
    {
        string[] tokens = [.. Letters, "F", "T", "H", ",", "\""];
        Assert.Equal("\"Feed, the cat,\"", Decode(Of(tokens, Spell("\"Feed, the [hc]at,\"")), tokens, ModelOf("feed the cat", "a hat")).Text);
    }

    [Fact]
    public void A_script_without_spaces_is_cut_into_the_words_of_the_model()
    {
        string[] tokens = ["", "\u5317", "\u4EAC", "\u597D"];
        ScoreMatrix scores = Of(tokens, tokens.Skip(1));
        Assert.Equal("\u5317\u4EAC \u597D", Decode(scores, tokens, ModelOf("\u5317\u4EAC \u597D")).Text);
        Assert.Equal("\u5317 \u4EAC \u597D", Decode(scores, tokens).Text);
    }

    [Theory]
    [InlineData("\u043A\u043E\u0442 \u0441\u043F\u0438\u0442", "language and script")]
    [InlineData("\u2581the \u2581c at", "model of pieces")]
    public void A_model_that_the_tokens_cannot_spell_is_refused(string sentence, string cure)
    {
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => Decode("the cat", ModelOf(sentence)));
        Assert.Equal("ScriptMismatch", error.Id);
        Assert.Contains(cure, error.Message);
    }

    [Fact]
    public void A_model_of_raw_text_is_warned_of()
    {
        var warnings = new List<string>();
        Decode(Of(Letters, Spell("the cat")), Letters, ModelOf("the cat ate 12 fish"), job: new() { OnWarning = warnings.Add });
        Assert.Contains("'12'", Assert.Single(warnings));
    }

    [Fact]
    public void A_cache_model_decodes_as_its_background_and_says_so()
    {
        var warnings = new List<string>();
        var cache = new CacheModel(ModelOf("feed the cat"), CacheMethod.Linear, 0.1, 0.5, 0, new Job());
        Assert.Equal("feed the cat", Decode(Of(Letters, Spell("feed the [hc]at")), Letters, cache, job: new() { OnWarning = warnings.Add }).Text);
        Assert.Contains("cache stays empty", Assert.Single(warnings));
    }

    private static float Ln(double probability) => (float)Math.Log(probability);

    private static double LanguageScore(LanguageModel model, string text)
    {
        // The model has no say in whether anything was spoken at all.
        if (text.Length == 0) return 0;
        string[] words = ["<s>", .. Utterance.Split(text), "</s>"];
        if (!words.All(model.Vocabulary.Contains)) return double.NegativeInfinity;
        double log10 = Enumerable.Range(1, words.Length - 1).Sum(i => model.GetLog10Probability(words[i], [.. words.Take(i)]));
        return (Exhaustive.LmFactor * log10 * Math.Log(10)) + (Exhaustive.InsertionPenalty * (words.Length - 2));
    }

    private static ScoreMatrix RandomScores(int seed, int frames, int columns, int forbidden = -1)
    {
        var random = new SeededRandom(seed);
        return new([.. Enumerable.Range(0, frames).SelectMany(_ =>
        {
            double[] weights = [.. Enumerable.Range(0, columns).Select(column => column == forbidden ? 0 : Math.Exp(4 * random.NextDouble()))];
            return weights.Select(weight => Ln(weight / weights.Sum()));
        })], frames, columns);
    }

    // Every sequence of columns, with the text that CTC's rule makes of it.
    private static IEnumerable<(string Text, double Score)> AllPaths(ScoreMatrix scores, string[] tokens)
    {
        List<(string Text, int Last, double Score)> paths = [("", 0, 0)];
        for (int frame = 0; frame < scores.Rows; frame++)
        {
            paths = [.. paths.SelectMany(path => tokens.Select((token, column) =>
                (column == path.Last ? path.Text : path.Text + token, column, path.Score + scores[frame][column])))];
        }

        return paths.Select(path => (string.Join(" ", Utterance.Split(path.Text)), path.Score));
    }
}
