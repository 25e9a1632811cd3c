using System.Globalization;
using System.Text.RegularExpressions;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Tests.Speech;

/// <summary>NIST's scoring toolkit judges the alignments, the matched-pairs test and the voting.</summary>
public sealed class SctkTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [NeedsFact("sctk")]
    public void Every_step_equals_sclites_on_5000_random_pairs()
    {
        // Few word types make many ties.
        var random = new SeededRandom(1);
        string[] Side() => [.. Enumerable.Range(0, 5000).Select(i => string.Join(" ", Transcripts.RandomWords(random, random.Next(16), 2 + (i % 6))))];
        AssertStepsEqualSclites(Write("ref.trn", Transcripts.Of(Side())), Write("hyp.trn", Transcripts.Of(Side())));
    }

    [NeedsFact("sctk")]
    public void Every_step_equals_sclites_on_pairs_long_enough_for_the_band()
    {
        var random = new SeededRandom(2);
        string[] said = Transcripts.RandomWords(random, 1100, 30), heard = Transcripts.Garble(said, 0.3, random, 30);
        IEnumerable<string>[] hypotheses = [heard, heard.Skip(300).Concat(heard.Take(300)), heard.Skip(700)];
        AssertStepsEqualSclites(
            Write("ref.trn", Transcripts.Of(hypotheses.Select(_ => string.Join(" ", said)))),
            Write("hyp.trn", Transcripts.Of(hypotheses.Select(words => string.Join(" ", words)))));
    }

    [NeedsTheory("sctk")]
    [InlineData("-D")]
    [InlineData("-D -F")]
    [InlineData("")]
    public void Every_step_equals_sclites_with_alternatives_optional_words_and_fragments(string flags)
    {
        var random = new SeededRandom(6);
        string[] plain = ["a", "b", "c", "ab", "a;x", "b*", "(a)", "(b)", "a-", "-b", "(a-)"];
        string Words(int least, int depth) => string.Join(" ", Enumerable.Range(0, least + random.Next(depth == 0 ? 9 : 2)).Select(_ => Place(depth)));
        string Choice(int depth) => random.Next(4) == 0 ? "@" : Words(1, depth);
        string Place(int depth) => depth < 2 && random.Next(6) == 0 ? $"{{ {Choice(depth + 1)} / {Choice(depth + 1)} }}" : plain[random.Next(plain.Length)];
        string Side(string name) => Write(name, Transcripts.Of(Enumerable.Range(0, 1000).Select(_ => Words(0, 0))));
        var options = new ScoringOptions { RequireOptional = !flags.Contains("-D"), MatchFragments = flags.Contains("-F") };
        Assert.Equal(Steps(Sclite(Side("ref.trn"), Side("hyp.trn"), Utterance.Split(flags))), Steps(folder["ref.trn"], folder["hyp.trn"], options));
    }

    [NeedsTheory("sctk")]
    [InlineData(ErrorUnit.Character, "-e utf-8 -c")]
    [InlineData(ErrorUnit.Mixed, "-e utf-8 -c NOASCII")]
    public void Every_step_equals_sclites_in_characters(ErrorUnit unit, string flags)
    {
        string reference = Write("ref.trn", Transcripts.Of("我们 种豆子 in may", "は { 今日 / きょう } 晴れ"));
        string hypothesis = Write("hyp.trn", Transcripts.Of("我 们中豆 in my day", "はきょ晴れた"));
        Assert.Equal(Steps(Sclite(reference, hypothesis, Utterance.Split(flags))), Steps(reference, hypothesis, new() { Unit = unit }));
    }

    [NeedsFact("sctk")]
    public void Alternatives_in_ctm_fall_into_the_segment_that_sclite_chooses()
    {
        string stm = folder.Write("ref.stm", "t a x 0.0 2.0 we (uh)\nt a x 2.0 4.0 { sow / so } peas\nt a x 4.0 5.0 IGNORETIMESEGMENTINSCORING\n");
        string ctm = folder.Write(
            "hyp.ctm",
            "T A 0.1 0.2 we\nT A * * <ALT_BEGIN>\nT A 1.5 0.2 um\nT A * * <ALT>\nT A 1.9 0.4 so\nT A * * <ALT_END>\nT A 3.0 0.2 bees\nT A 4.2 0.2 x\n");
        Assert.Equal(Steps(Outside.Run("sctk", "sclite", "-r", stm, "stm", "-h", ctm, "ctm", "-D", "-o", "sgml", "stdout")), Steps(stm, ctm));
    }

    [NeedsFact("sctk", Data = true)]
    public void Every_step_equals_sclites_on_real_speech() => AssertStepsEqualSclites(Outside.Data("speech/reference.trn"), Outside.Data("speech/first-pass.trn"));

    [NeedsFact("sctk")]
    public void Timed_words_fall_into_the_segments_that_sclite_chooses()
    {
        string stm = folder.Write("ref.stm", "t A x 1.0 3.0 a b\nt A x 3.0 5.0 IGNORE_TIME_SEGMENT_IN_SCORING\nt A y 6.0 8.0 c d\nt A y 8.0 9.0 e\nt B z 0.0 9.0 f\n");
        string ctm = folder.Write("hyp.ctm", "t A 0.1 0.2 z\nt A 1.1 0.2 a\nt A 2.9 0.4 b\nt A 5.2 0.2 c\nt A 7.9 0.4 d\nt A 9.5 0.2 e\nt B 1.0 0.2 f\n");
        Assert.Equal(Steps(Outside.Run("sctk", "sclite", "-r", stm, "stm", "-h", ctm, "ctm", "-o", "sgml", "stdout")), Steps(stm, ctm));
    }

    [NeedsTheory("sctk")]
    [InlineData(1, 0.15, 0.17)]
    [InlineData(2, 0.3, 0.2)]
    [InlineData(3, 0.6, 0.55)]
    [InlineData(4, 0.04, 0.05)]
    public void Matched_pairs_agree_with_sc_stats(int seed, double firstRate, double secondRate)
    {
        var random = new SeededRandom(seed);
        string[][] said = [.. Enumerable.Range(0, 150).Select(_ => Transcripts.RandomWords(random, 1 + random.Next(20), 50))];
        Transcript Heard(double rate) => Transcripts.Of(said.Select(words => string.Join(" ", Transcripts.Garble(words, rate, random, 50))));
        Transcript reference = Heard(0), first = Heard(firstRate), second = Heard(secondRate);
        string sgml = folder.Write("both.sgml", Sclite(Write("ref.trn", reference), Write("a.trn", first)) + Sclite(folder["ref.trn"], Write("b.trn", second)));
        string report = Outside.Run("sh", "-c", "cd $0 && for report in -v -u; do sctk sc_stats -p -t mapsswe $report -n - < $1; done", folder.Root, sgml);
        WordErrorComparison ours = Significance.Compare(reference, first, second, new() { Resamples = 100 }, new Job());
        Assert.Equal(Figure(@"# segs: *(\d+)"), ours.Segments);
        Assert.Equal(Figure(@"Z Stat: *(-?[\d.]+)"), ours.MatchedPairsZ, 0.00051);
        // sc_stats looks p up in a table of z to two decimals.
        Assert.Equal(Figure(@"\| +MP +\|\|.*?<?(\d\.\d{3})"), ours.MatchedPairsP, 0.008);

        double Figure(string pattern) =>
            Regex.Match(report, pattern) is { Success: true } match ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : throw new FormatException(report);
    }

    [NeedsFact("sctk")]
    public void Voting_errs_no_more_than_NISTs_rover()
    {
        var random = new SeededRandom(5);
        string[][] said = [.. Enumerable.Range(0, 100).Select(_ => Transcripts.RandomWords(random, 20, 200))];
        Transcript Heard(double rate) => Transcripts.Of(said.Select(words => string.Join(" ", Transcripts.Garble(words, rate, random, 200))))
            .Select(utterance => utterance.WithWords([.. utterance.Words.Select((word, i) => (word, new WordDetail(i * 0.01, (i + 1) * 0.01, 0.7)))]));
        Transcript reference = Heard(0);
        Transcript[] systems = [Heard(0.2), Heard(0.2), Heard(0.2)];
        Outside.Run("sctk", ["rover", .. systems.SelectMany((system, i) => new[] { "-h", Write($"{i}.ctm", system), "ctm" }), "-o", folder["out.ctm"], "-m", "meth1"]);
        long theirs = Errors(TranscriptFile.Read([folder["out.ctm"]], new Job())), ours = Errors(Rover.Merge(systems, new(), new Job()));
        Assert.True(ours <= theirs * 1.1 && ours * 2 < systems.Min(Errors), $"{ours} errors against {theirs}");

        long Errors(Transcript system) => WordErrorRate.Measure(reference, system, new(), new Job()).Errors;
    }

    private static string Sclite(string reference, string hypothesis, params string[] flags) =>
        Outside.Run("sctk", ["sclite", "-r", reference, "trn", "-h", hypothesis, "trn", "-i", "spu_id", .. flags, "-f", "0", "-o", "sgml", "stdout"]);

    private static void AssertStepsEqualSclites(string reference, string hypothesis) => Assert.Equal(Steps(Sclite(reference, hypothesis)), Steps(reference, hypothesis));

    // Each utterance's steps as letters, such as "CCSID".
    private static string[] Steps(string sgml) => [.. Regex.Matches(sgml, @"<PATH [^>]*>\n(.*?)</PATH>", RegexOptions.Singleline).Cast<Match>()
        .Select(path => string.Concat(path.Groups[1].Value.Trim().Split([':'], StringSplitOptions.RemoveEmptyEntries).Select(step => step[0])))];

    private static string[] Steps(string reference, string hypothesis, ScoringOptions? options = null) =>
        [.. WordErrorRate.Align(TranscriptFile.Read([reference], new Job()), TranscriptFile.Read([hypothesis], new Job()), options ?? new(), new Job())
            .Select(utterance => string.Concat(utterance.Edits.Select(edit => edit.ToString()[0])))];

    private string Write(string name, Transcript transcript)
    {
        TranscriptFile.Write(transcript, folder[name], default, new Job());
        return folder[name];
    }
}
