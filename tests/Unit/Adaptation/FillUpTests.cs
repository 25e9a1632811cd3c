using LmAdapt.Adaptation;
using LmAdapt.Counting;
using LmAdapt.Models;

namespace LmAdapt.Tests.Adaptation;

public sealed class FillUpTests
{
    [Fact]
    public void StoredNGramsFollowTheFormula()
    {
        for (int trial = 0; trial < 30; trial++)
        {
            BackoffModel kept = Toy.Model(trial, sentences: 8, words: 5, first: 3), other = Toy.Model(100 + trial, words: 7), merged = FillUp.Merge(kept, other, new Job());
            foreach (string[] history in Toy.Histories(merged).Where(history => history.Length > 0))
            {
                string[] own = [.. Toy.Words(merged).Where(word => Stores(kept, history, word))];
                double scale = (1 - own.Sum(word => kept.Probability(word, history))) / (1 - own.Where(other.Vocabulary.Contains).Sum(word => other.Probability(word, history)));
                foreach (string word in own) Assert.Equal(kept.Probability(word, history), merged.Probability(word, history), 1e-5);
                foreach (string word in Toy.Words(merged).Except(own).Where(word => Stores(other, history, word)))
                {
                    Assert.Equal(scale * other.Probability(word, history), merged.Probability(word, history), 1e-5);
                }
            }
        }
    }

    [Fact]
    public void ResultsSumToOneAndLeaveNoWordImpossible()
    {
        for (int trial = 0; trial < 54; trial++)
        {
            LanguageModel[] models = [Toy.Model(trial, 1 + (trial % 3), words: 5), Toy.Model(-trial, 1 + (trial / 3 % 3), default, 6, 4, 3), Toy.Model(7, 2, default, 4, 2)];
            models = [.. models.Take(2 + (trial % 2))];
            foreach (LanguageModel merged in FillUp.Complement(models, new Job()).Append(FillUp.Chain(models, new Job())))
            {
                Toy.AssertSumsToOne(merged);
                Assert.True(Toy.Histories(merged).Min(history => Toy.Words(merged).Min(word => merged.Probability(word, history))) > 1e-12);
            }
        }
    }

    private static bool Stores(BackoffModel model, string[] history, string word) => model.Trie.Find([.. history.Append(word).Select(model.Vocabulary.IdOf)]) != NGramTrie.None;
}
