using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

public sealed class ScoringTests
{
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData(false, 2, 1, 5)]
    [InlineData(true, 0, 0, 3)]
    public void Utterances_join_on_their_ids_and_missing_ones_are_reported(bool skip, int deletions, int insertions, int words)
    {
        WordErrorResult result = Measure(
            Transcripts.Read("r.trn", "a b (t-1)\nc (t-2)\nd e (t-3)\n"), Transcripts.Read("h.trn", "x (t-2)\nf (t-9)\na b (t-1)\n"), new() { SkipMissing = skip });
        Assert.Equal((1, deletions, insertions, words), (result.Substitutions, result.Deletions, result.Insertions, result.Words));
        Assert.Collection(warnings, warning => Assert.Contains("t-3", warning), warning => Assert.Contains("t-9", warning));
    }

    [Fact]
    public void Transcripts_with_nothing_in_common_are_refused() => Assert.Equal(
        "NoCommonUtterance", Assert.Throws<LmAdaptException>(() => Measure(Transcripts.Read("r.trn", "a (t-1)"), Transcripts.Read("h.trn", "a (u-1)"))).Id);

    [Fact]
    public void Variants_markers_case_and_ignored_tokens_are_no_errors()
    {
        Assert.Equal(0, Measure(Transcripts.Of("It was uh here"), Transcripts.Of("<s> it(2) was{W_AH_Z} <sil> [noise] here </s>"), new() { Ignore = ["UH", "[*]"] }).Errors);
        Assert.Equal(1, Measure(Transcripts.Of("It was"), Transcripts.Of("it was"), new() { CaseSensitive = true }).Errors);
        Assert.Equal(0, Measure(Transcripts.Of("Well, yes."), Transcripts.Of("well yes"), new() { Normalize = true }).Errors);
        Assert.Empty(warnings);
        Assert.Equal(2, Measure(Transcripts.Of("Well, yes."), Transcripts.Of("well yes")).Errors);
        Assert.Contains("-Normalize", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(AlignmentUnit.Auto, 2)]
    [InlineData(AlignmentUnit.Talk, 0)]
    public void Plain_files_with_equal_lines_are_scored_line_for_line(AlignmentUnit unit, int errors) =>
        Assert.Equal(errors, Measure(Transcripts.Read("r.txt", "a b\nc\nd\n"), Transcripts.Read("h.txt", "a b c\n\nd\n"), new() { Align = unit }).Errors);

    [Theory]
    [InlineData(20000)]
    [InlineData(20)]
    public void A_talk_of_20000_words_needs_no_matching_lines(int wordsALine)
    {
        // All words differ and the errors stand apart, so the best alignment is the one that made them.
        string[] said = [.. Enumerable.Range(0, 20000).Select(i => "w" + i)];
        string[] heard = [.. said.SelectMany((word, i) => i % 10 == 5 ? ["x"] : i % 20 == 2 && i < 10000 ? [] : i % 20 == 8 && i >= 10000 ? [word, "y"] : new[] { word })];
        IReadOnlyList<WordErrorResult> lines = WordErrorRate.Measure(Lines(said, 20), Lines(heard, wordsALine), ScoringUnit.Utterance, new(), new Job());
        Assert.Equal(1000, lines.Count);
        Assert.All(lines.Take(500), line => Assert.Equal((2, 1, 0), (line.Substitutions, line.Deletions, line.Insertions)));
        Assert.All(lines.Skip(500), line => Assert.Equal((2, 0, 1), (line.Substitutions, line.Deletions, line.Insertions)));

        static Transcript Lines(string[] words, int length) => TranscriptFile.FromLines(Enumerable.Range(0, words.Length / length).Select(line => string.Join(" ", words, line * length, length)));
    }

    [Fact]
    public void The_alignment_shows_each_error_under_its_words() => Assert.Equal(
        "REF: the queen lays her eggs ***\nHYP: *** queen lays or  eggs now\n     D              S        I",
        WordErrorRate.Measure(Transcripts.Of("the queen lays her eggs"), Transcripts.Of("queen lays or eggs now"), ScoringUnit.Utterance, new(), new Job())[0].Alignment);

    [Fact]
    public void Voting_takes_the_majority_or_the_confident_word()
    {
        Assert.Equal(["a b c d"], Rover.Merge([Transcripts.Of("a x c d e"), Transcripts.Of("a b d"), Transcripts.Of("y b c d")], new(), new Job()).Texts());
        Transcript unsure = Transcripts.Read("a.ctm", "t 1 0.0 1.0 x 0.2"), sure = Transcripts.Read("b.ctm", "t 1 0.0 1.0 y 0.9");
        Assert.Equal(["x"], Rover.Merge([unsure, unsure, sure], new(), new Job()).Texts());
        SpokenWord winner = Rover.Merge([unsure, unsure, sure], new() { Alpha = 0.5 }, new Job()).Utterances[0].GetWords().Single();
        Assert.Equal("y", winner.Word);
        Assert.Equal((0.5 / 3) + (0.5 * 0.9), winner.Confidence!.Value, 1e-12);
    }

    private WordErrorResult Measure(Transcript reference, Transcript hypothesis, ScoringOptions? options = null) =>
        WordErrorRate.Measure(reference, hypothesis, options ?? new(), new Job { OnWarning = warnings.Add });
}
