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

    [Fact]
    public void Terms_are_counted_apart_in_any_spelling()
    {
        // The terms' words: open, shift and lovelace are right; ada is missed; queen is heard twice and never said.
        Transcript said = Transcripts.Of("we run open shift for ada lovelace", "the bees of the west fly");
        Transcript heard = Transcripts.Of("we ran OpenShift for aid lovelace", "the queen of the west fly queen");
        TermList terms = TermList.Of(["OpenShift", "Ada Lovelace", "queen", "Bank of the East"]);
        var result = (TermErrorResult)Measure(said, heard, new() { Terms = terms });
        Assert.Equal((4, 13, 4), (result.Errors, result.Words, result.TermWords));
        Assert.Equal([3 / 4.0, 3 / 5.0, 2 / 4.0, 2 / 9.0], [result.TermRecall, result.TermPrecision, result.TermErrorRate, result.OtherErrorRate]);
    }

    [Fact]
    public void A_term_in_the_users_spelling_is_no_error_even_without_the_list() =>
        Assert.Equal(0, Measure(Transcripts.Of("on open shift"), TermList.Of(["OpenShift"]).Restore(Transcripts.Of("on open shift"))).Errors);

    [Fact]
    public void Terms_that_were_never_said_have_no_recall()
    {
        Assert.Null(((TermErrorResult)Measure(Transcripts.Of("a"), Transcripts.Of("a"), new() { Terms = TermList.Of(["hive"]) })).TermRecall);
        Assert.Contains("No term", Assert.Single(warnings));
    }

    [Theory]
    [InlineData(ErrorUnit.Word, 2, 2, 1)]
    [InlineData(ErrorUnit.Character, 1, 8, 0)]
    [InlineData(ErrorUnit.Mixed, 1, 7, 0)]
    public void Chinese_is_scored_by_characters_or_with_a_warning(ErrorUnit unit, int errors, int length, int warned)
    {
        WordErrorResult result = Measure(Transcripts.Of("我们种豆子𠮷 OK"), Transcripts.Of("我们中豆子𠮷OK"), new() { Unit = unit });
        Assert.Equal((errors, length, warned), (result.Errors, result.Words, warnings.Count(warning => warning.Contains("-Unit Character"))));
    }

    [Fact]
    public void Prose_keeps_its_signs_and_its_brackets_are_optional_only_aloud()
    {
        Assert.Equal(3, Measure(Transcripts.Of("a;b @ { c"), Transcripts.Of("a c")).Errors);
        Assert.Equal(1, Measure(Transcripts.Of("a"), Transcripts.Of("a (music)")).Errors);
        Assert.Empty(warnings);
        Assert.Equal(0, Measure(Transcripts.Of("(uh) a"), Transcripts.Of("a")).Errors);
        Assert.Contains("-RequireOptional", Assert.Single(warnings));
        Assert.Equal(1, Measure(Transcripts.Of("(uh) a"), Transcripts.Of("a"), new() { RequireOptional = true }).Errors);
    }

    [Fact]
    public void A_long_talk_with_alternatives_needs_no_matching_lines()
    {
        IEnumerable<int> lines = Enumerable.Range(0, 1000);
        Transcript said = TranscriptFile.FromLines(lines.Select(i => FormattableString.Invariant($"w{i} {{ do not / don't }} go")));
        Transcript heard = TranscriptFile.FromLines([string.Join(" ", lines.Select(i => FormattableString.Invariant($"w{i} don't so")))]);
        Assert.Equal("33.33% (1000 of 3000)", Measure(said, heard).ToString());
    }

    private WordErrorResult Measure(Transcript reference, Transcript hypothesis, ScoringOptions? options = null) =>
        WordErrorRate.Measure(reference, hypothesis, options ?? new(), new Job { OnWarning = warnings.Add });
}
