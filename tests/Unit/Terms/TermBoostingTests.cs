using System.Text.RegularExpressions;
using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Terms;

public sealed class TermBoostingTests
{
    [Theory]
    [InlineData(1, Smoothing.WittenBell)]
    [InlineData(2, Smoothing.Katz)]
    [InlineData(3, Smoothing.ModifiedKneserNey)]
    [InlineData(4, Smoothing.AbsoluteDiscounting)]
    public void The_model_still_sums_to_one(int order, Smoothing smoothing)
    {
        BackoffModel model = Letters(Toy.Model(order, order, smoothing, words: 5));
        Toy.AssertSumsToOne(Boost(model, 30, "Varroa", "wb Nosema", "wa wb wc wd Apis"));
    }

    [Fact]
    public void A_known_word_rises_after_every_history_and_the_others_keep_their_ratios()
    {
        BackoffModel model = Letters(Toy.WithGaps(3));
        BackoffModel boosted = Boost(model, 100, "we");
        Toy.AssertSumsToOne(boosted);
        foreach (string[] history in Toy.Histories(model))
        {
            Assert.True(boosted.Probability("we", history) > model.Probability("we", history));
            double before = model.GetLog10Probability("wa", history) - model.GetLog10Probability("wb", history);
            Assert.Equal(before, boosted.GetLog10Probability("wa", history) - boosted.GetLog10Probability("wb", history), 1e-3);
        }
    }

    [Fact]
    public void A_new_word_follows_each_history_as_an_unseen_word_does()
    {
        BackoffModel boosted = Boost(Letters(Toy.Model(5, words: 6)), 1, "Varroa");
        double ratio = boosted.GetLog10Probability("varroa") - boosted.GetLog10Probability("<unk>");
        foreach (string[] history in Toy.Histories(boosted))
        {
            Assert.Equal(ratio, boosted.GetLog10Probability("varroa", history) - boosted.GetLog10Probability("<unk>", history), 1e-3);
        }
    }

    [Fact]
    public void A_phrase_goes_on_once_it_has_begun_but_a_common_word_stays_free()
    {
        BackoffModel model = Letters(Toy.Model(7));
        BackoffModel boosted = Boost(model, 1, "Apis mellifera carnica", "wa Nosema");
        Assert.InRange(boosted.Probability("mellifera", "wb", "apis"), 0.5, 0.95);
        Assert.InRange(boosted.Probability("carnica", "apis", "mellifera"), 0.5, 0.99);
        Assert.InRange(boosted.Probability("nosema", "wa"), boosted.Probability("nosema", "wb"), 0.1);
    }

    [Fact]
    public void A_long_list_leaves_most_of_the_probability_to_other_words()
    {
        BackoffModel model = Letters(Toy.Model(9));
        string[] terms = [.. Enumerable.Range(0, 3000).Select(i => "Qua" + string.Concat($"{i}".Select(digit => (char)(digit - '0' + 'a'))))];
        Assert.InRange(Boost(model, 1, terms).Probability("wa") / model.Probability("wa"), 0.6, 1);
    }

    private static BackoffModel Boost(BackoffModel model, double boost, params string[] terms) =>
        TermBoosting.Boost(model, TermList.Of(terms), new Job(), boost);

    /// <summary>The toy's words with letters for digits, which a term would have read aloud: w0 is wa.</summary>
    private static BackoffModel Letters(BackoffModel toy)
    {
        using var folder = new TempFolder();
        ModelFile.Write(folder["toy.arpa"], toy, ModelFormat.Arpa, new Job());
        string text = Regex.Replace(
            File.ReadAllText(folder["toy.arpa"]), @"w(\d+)", match => "w" + (char)('a' + int.Parse(match.Groups[1].Value, null)));
        return BackoffModel.Prepare(ModelFile.Read(folder.Write("letters.arpa", text), new Job()), new Job());
    }
}
