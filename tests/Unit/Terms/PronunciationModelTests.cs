using LmAdapt.Speech;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Tests.Terms;

/// <summary>The lexicon is of an invented language with a few rules, so every right answer is known.</summary>
public sealed class PronunciationModelTests
{
    private static readonly string[] Onsets = ["b", "c", "d", "k", "l", "m", "n", "s", "sh", "t", "x"], Vowels = ["a", "e", "i", "o", "u"];
    private static readonly Lazy<Lexicon> Invented = new(() => new("invented", [.. Words(1, 900).Select(Entry), .. Extras()]));

    private static PronunciationModel Model => Invented.Value.Learnt(new Job());

    [Fact]
    public void The_rules_are_learnt_for_unseen_words()
    {
        string[] unseen = [.. Words(2, 300).Where(word => !Invented.Value.Contains(word))];
        IReadOnlyList<Pronunciation>[] guesses = Model.Pronounce(unseen, new Job());
        Assert.InRange(unseen.Where((word, i) => guesses[i][0].Phones == Say(word)).Count(), 0.98 * unseen.Length, unseen.Length);
        Assert.All(guesses, variants => Assert.InRange(variants.Sum(variant => variant.Probability!.Value), 0.5, 1 + 1e-9));
    }

    [Fact]
    public void Letters_are_paired_with_their_own_phones()
    {
        (string, string[])[] words = [("xoci", ["K", "S", "O", "S", "I"]), .. Words(3, 300).Select(word => (word, Say(word).Split(' ')))];
        Assert.Equal([new('x', "K S"), new('o', "O"), new('c', "S"), new Graphone('i', "I")], GraphoneAligner.Align(words, new Job())[0]);
    }

    [Theory]
    [InlineData("SEVEN", "S E V N")]
    [InlineData("bdk", "B II D II K EI")]
    [InlineData("BAD", "B II EI D II")]
    [InlineData("tomuBDK", "T O M U B II D II K EI")]
    [InlineData("lóbu-27", "L O B U T W E N T I S E V N")]
    public void Acronyms_compounds_accents_and_digits_are_said(string word, string phones) =>
        Assert.Equal(phones, Model.Pronounce([word], new Job())[0][0].Phones);

    [Fact]
    public void A_models_new_words_are_guessed_and_the_hopeless_ones_named()
    {
        var warnings = new List<string>();
        Lexicon matched = Invented.Value.Match(Vocabulary.Of(["seven", "shoxucibo", "пчела", "[noise]"]), new Job { OnWarning = warnings.Add });
        Assert.Equal(["seven", "shoxucibo"], matched.GetWords());
        Assert.Equal("SH O K S U S I B O", matched.GetPronunciations("shoxucibo")[0].Phones);
        Assert.Equal(2, warnings.Count);
        Assert.EndsWith("guessed: shoxucibo.", warnings[0]);
        Assert.EndsWith("cannot be recognised: [noise], пчела.", warnings[1]);
    }

    [Fact]
    public void The_stored_form_is_the_same_on_any_number_of_threads()
    {
        using var folder = new TempFolder();
        var small = new Lexicon("small", Words(4, 100).Select(Entry));
        StoreFile.Write(folder["one"], PronunciationModel.Learn(small, new Job { Threads = 1 }), new Job());
        StoreFile.Write(folder["four"], PronunciationModel.Learn(small, new Job { Threads = 4 }), new Job());
        Assert.Equal(File.ReadAllBytes(folder["one"]), File.ReadAllBytes(folder["four"]));
    }

    [Fact]
    public void A_model_of_version_1_still_pronounces()
    {
        string path = Outside.Checkout("tests/Unit/Stored/pronunciation-model-v1.bin");
        PronunciationModel stored = StoreFile.Read<PronunciationModel>(path, "a model", new Job());
        Assert.Equal("M A B O", stored.Pronounce(["mabo"], new Job())[0][0].Phones);
    }

    private static Pronunciation Entry(string word) => new(word, Say(word), null);

    private static IEnumerable<Pronunciation> Extras() => "seven S E V N|twenty T W E N T I|a A|a. EI|b B II|d D II|k K EI"
        .Split('|').Select(line => line.Split([' '], 2)).Select(fields => new Pronunciation(fields[0], fields[1], null));

    private static IEnumerable<string> Words(int seed, int count)
    {
        var random = new SeededRandom(seed);
        return Enumerable.Range(0, count).Select(_ => string.Concat(Enumerable.Range(0, 2 + random.Next(3))
            .Select(_ => Onsets[random.Next(Onsets.Length)] + Vowels[random.Next(Vowels.Length)]))).Distinct();
    }

    // "c" is soft before "e" and "i", "sh" is one phone, "x" is two, and a last "e" is silent.
    private static string Say(string word)
    {
        string sounds = word.Replace("sh", "$").Replace("ce", "se").Replace("ci", "si").Replace("c", "k").Replace("x", "ks").TrimEnd('e');
        return string.Join(" ", sounds.ToUpperInvariant().ToCharArray()).Replace("$", "SH");
    }
}
