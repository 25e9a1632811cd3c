using LmAdapt.Adaptation;
using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Tests.Adaptation;

public sealed class FillUpTests
{
    [Fact]
    public void StoredNGramsFollowTheFormula()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            BackoffModel kept = ToyText.Model(random, "cabd", 3, 8), other = ToyText.Model(random, "abcdefg", 3, 60), merged = FillUp.Merge(kept, other, new Job());
            foreach (string[] history in ToyText.Histories(merged))
            {
                string[] own = [.. ToyText.Predicted(merged).Where(word => Stores(kept, history, word))];
                double scale = (1 - own.Sum(word => kept.Probability(word, history))) / (1 - own.Where(other.Vocabulary.Contains).Sum(word => other.Probability(word, history)));
                foreach (string word in own) Assert.Equal(kept.Probability(word, history), merged.Probability(word, history), 1e-5);
                foreach (string word in ToyText.Predicted(merged).Except(own).Where(word => Stores(other, history, word)))
                {
                    Assert.Equal(scale * other.Probability(word, history), merged.Probability(word, history), 1e-5);
                }
            }
        }
    }

    [Fact]
    public void ResultsSumToOneAndLeaveNoWordImpossible()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 54; trial++)
        {
            LanguageModel[] models = [ToyText.Model(random, "abcde", 1 + (trial % 3)), ToyText.Model(random, "xcay", 1 + (trial / 3 % 3), 6), ToyText.Model(random, "za", 2, 4)];
            models = [.. models.Take(2 + (trial % 2))];
            foreach (LanguageModel merged in FillUp.Complement(models, new Job()).Append(FillUp.Chain(models, new Job())))
            {
                foreach (string[] history in ToyText.Histories(merged))
                {
                    double[] all = [.. ToyText.Predicted(merged).Select(word => merged.Probability(word, history))];
                    Assert.Equal(1, all.Sum(), 1e-5);
                    Assert.True(all.Min() > 1e-12);
                }
            }
        }
    }

    private static bool Stores(BackoffModel model, string[] history, string word) => model.Trie.Find([.. history.Append(word).Select(model.Vocabulary.IdOf)]) != NGramTrie.None;
}
