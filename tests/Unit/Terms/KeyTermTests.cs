using LmAdapt.Adaptation;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Tests.Terms;

public sealed class KeyTermTests
{
    private static readonly string[] Notes =
    [
        "The varroa came in the spring, and we told Ana Okonkwo of it.",
        "Then the varroa was in the hive. We saw it with BeeCount.",
        "It was Ana Okonkwo's idea to treat the varroa with oxalic acid.",
        "We had oxalic acid in the shed, see https://example.org/zzyzx for it.",
        "Propolis was on the hive, and the varroa was on the propolis.",
    ];

    [Fact]
    public void What_the_model_lacks_comes_first_in_the_texts_own_spelling()
    {
        string everyday = "the came in spring and we told of it then was hive saw with idea to treat had shed see for on";
        BackoffModel model = Estimator.Estimate(Corpus.FromLines([everyday]), new() { Order = 2 }, new Job());
        IReadOnlyList<KeyTerm> terms = Rank(new FrequencyInModel(model, new Job()).Of);

        Assert.Equal(["Ana Okonkwo", "BeeCount", "oxalic acid", "propolis", "varroa"], terms.Select(term => term.Term).OrderBy(term => term, StringComparer.Ordinal));
        Assert.Equal(4, terms.Single(term => term.Term == "varroa").Count);
        Assert.Equal("BeeCount", terms[^1].Term);
        Assert.Equal(terms.OrderByDescending(term => term.Score), terms);
    }

    [Fact]
    public void Without_a_model_names_lead_and_function_words_are_left_out()
    {
        string[] terms = [.. Rank(FrequencyByShape.Of).Select(term => term.Term)];
        Assert.Equal("Ana Okonkwo", terms[0]);
        Assert.Contains("varroa", terms);
        Assert.Empty(terms.Intersect(["the", "was", "with", "zzyzx"]));
    }

    [Theory]
    [InlineData("We use C++, C# and Node.js on .NET with GPT-4.5.", "We use C++|C# and Node.js on .NET with GPT-4.5")]
    [InlineData("Jan’s well-kept hive--it isn't at ana@example.org [noise] now", "Jan|well-kept hive|it isn't at|now")]
    public void Words_keep_the_signs_that_belong_to_them(string line, string expected)
    {
        var text = new WrittenWords([line], new Job());
        string stretches = string.Join(" ", text.Tokens.Select(token => token == WrittenWords.Break ? "|" : text.Usual(token)));
        Assert.Equal(expected, stretches.Replace(" | ", "|").TrimEnd(' ', '|'));
    }

    private static IReadOnlyList<KeyTerm> Rank(GeneralFrequency general) => KeyTermRanking.Rank(Corpus.FromLines(Notes), general, 20, new Job());
}
