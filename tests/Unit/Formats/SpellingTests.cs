using LmAdapt.Adaptation;
using LmAdapt.Evaluation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Formats;

/// <summary>A model writes its words as it read them, and text in any spelling still matches.</summary>
public sealed class SpellingTests : ModelFileTestBase
{
    // "gari", a car, with the one letter U+09DC, and as Unicode's composition spells it.
    private const string Typed = "\u0997\u09BE\u09DC\u09BF", Composed = "\u0997\u09BE\u09A1\u09BC\u09BF";

    [Theory]
    [InlineData(ModelFormat.Arpa)]
    [InlineData(ModelFormat.Binary)]
    [InlineData(ModelFormat.Sphinx)]
    [InlineData(ModelFormat.KenLMTrie)]
    [InlineData(ModelFormat.KenLMProbing)]
    [InlineData(ModelFormat.PyCtcDecode)]
    public void Every_format_keeps_the_spelling(ModelFormat format)
    {
        string[] words = [Typed, "cafe\u0301", "a\u00A0b", "bell\u0007", "\u000Cpage"];
        LanguageModel read = Read(Write("model", Model(["<UNK>", .. words]), format));
        string[] written = [.. read.Vocabulary.GetWords()];
        Assert.Equal(
            words.OrderBy(word => word, StringComparer.Ordinal), written.Skip(3).OrderBy(word => word, StringComparer.Ordinal));
        bool isKenLM = format is ModelFormat.KenLMTrie or ModelFormat.KenLMProbing or ModelFormat.PyCtcDecode;
        Assert.Equal(isKenLM ? "<unk>" : "<UNK>", written[0]);
    }

    [Theory]
    [InlineData(Typed)]
    [InlineData(Composed)]
    public void Text_in_either_spelling_matches(string spelling)
    {
        foreach (LanguageModel model in (LanguageModel[])[Model("<unk>", Typed), Model("<unk>", Composed)])
        {
            Assert.Equal(0, Perplexity.Measure(model, Corpus.FromLines([spelling]), null, Job).Oov);
            Assert.True(model.Vocabulary.Contains(spelling));
        }
    }

    [Fact]
    public void Derived_models_keep_the_spelling_and_gain_no_twin()
    {
        LanguageModel model = Model("<UNK>", Typed, "road");
        BackoffModel notes =
            LmAdapt.Estimation.Estimator.Estimate(Corpus.FromLines([$"{Composed} on a long road"]), new(), new Job());
        LanguageModel mixed = Interpolation.Mix([notes, model], [0.5, 0.5], Job);
        LanguageModel limited = WordEditing.Restrict(mixed, Vocabulary.Of([Composed, "long"]), Job);
        Assert.Equal(["<UNK>", "<s>", "</s>", "a", "long", "on", "road", Typed], mixed.Vocabulary.GetWords());
        Assert.Equal(["<UNK>", "<s>", "</s>", "long", Typed], limited.Vocabulary.GetWords());
    }

    [Fact]
    public void Two_spellings_in_one_model_stay_two_words()
    {
        LanguageModel model = Model("<unk>", Typed, Composed);
        Assert.Equal(5, model.Vocabulary.Count);
        Assert.NotEqual(model.GetLog10Probability(Typed), model.GetLog10Probability(Composed));
        Assert.Equal(["<unk>", "<s>", "</s>", Composed, Typed], Vocabulary.Union([Model("<unk>", Typed).Vocabulary, model.Vocabulary]).GetWords());
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_token_model_keeps_every_token_apart()
    {
        string[] tokens = [.. Enumerable.Range(0, 1024).Where(id => id != 668).Select(id => ((char)(id + 100)).ToString())];
        LanguageModel model = Read(Write("tokens.arpa", Model(["<unk>", .. tokens]), ModelFormat.Arpa));
        Assert.Equal(tokens, model.Vocabulary.GetWords().Skip(3));

        // Token 732 composes to token 668, which this model lacks.
        Assert.False(model.Vocabulary.Contains("\u0300"));
        Assert.True(model.Vocabulary.Contains("\u0340"));
    }

    [Fact]
    public void Verbatim_text_finds_its_own_spelling()
    {
        Vocabulary typed = Model("<unk>", Typed).Vocabulary;
        Vocabulary both = Model("<unk>", Typed, Composed).Vocabulary;
        Assert.Equal(Typed, both.GetWord(typed.MatchTo(both)[3]));
        Assert.Equal([0, 1, 2, 3, 3], both.MatchTo(typed));
    }

    [Fact]
    public void The_stored_sample_has_its_spellings()
    {
        Vocabulary stored =
            LmAdapt.Storage.StoreFile.Read<Vocabulary>(Outside.Checkout("tests/Unit/Stored/vocabulary-v2.bin"), "words", Job);
        Assert.Equal(["<UNK>", "<s>", "</s>", Typed], stored.GetWords());
    }

    // A bigram model in which each word has a probability of its own.
    private LanguageModel Model(params string[] words)
    {
        string unigrams = string.Concat(words.Select((word, i) => $"-1.{i:D4}\t{word}\t0\n"));
        string text = $"\\data\\\nngram 1={words.Length + 2}\nngram 2=1\n\n\\1-grams:\n-99\t<s>\t0\n-1\t</s>\t0\n{unigrams}\n"
            + $"\\2-grams:\n-0.5\t<s> {words[^1]}\n\n\\end\\\n";
        return Read(Folder.Write("words.arpa", text));
    }
}
