using LmAdapt.Text;

namespace LmAdapt.Tests.Terms;

public sealed class TermRestoringTests
{
    private static readonly TermList Terms = TermList.Parse(
        ["OpenShift", "Red Hat", "Red", "GPT-4", "C++", ".NET", "Zoë", "IT", "Notable", "nginx => engine x"], new Job());

    [Theory]
    [InlineData("we run open shift and openshift", "we run OpenShift and OpenShift")]
    [InlineData("RED HAT IS RED", "Red Hat IS Red")]
    [InlineData("ask g. p. t. four or gpt 4", "ask GPT-4 or GPT-4")]
    [InlineData("c plus plus on dot net but not c or the net", "C++ on .NET but not c or the net")]
    [InlineData("\"Open shift,\" said zoe.", "\"OpenShift,\" said Zoë.")]
    [InlineData("not able to start engine x", "not able to start nginx")]
    public void Terms_come_back_as_the_user_wrote_them(string heard, string expected) =>
        Assert.Equal(expected, Terms.Restore(Of(heard)).Utterances[0].Text);

    [Fact]
    public void An_everyday_word_is_left_alone() =>
        Assert.Equal("it is IT for Zoë", Terms.Restore(Of("it is i t for zoe"), word => word == "it" ? -2 : -6).Utterances[0].Text);

    [Fact]
    public void Joined_words_keep_their_time_and_the_lower_confidence()
    {
        Utterance heard = new Utterance("a", []).WithWords([("open", new(1, 1.5, 0.9)), ("shift", new(1.5, 2, 0.6)), ("now", new(2, 3, 1))]);
        Assert.Equal(
            [new SpokenWord("a", "OpenShift", 1, 2, 0.6), new SpokenWord("a", "now", 2, 3, 1)],
            Terms.Restore(new("heard", [heard])).Utterances[0].GetWords());
    }

    [Fact]
    public void A_hypothesis_takes_the_spelling_of_its_reference() => Assert.Equal(
        "open shift runs g. p. t. four in C++",
        Terms.SpellLike(Of("OpenShift runs GPT-4 in C++"), Of("open shift has g. p. t. four")).Utterances[0].Text);

    private static Transcript Of(string text) => new("text", [new Utterance("a", Utterance.Split(text))]);
}
