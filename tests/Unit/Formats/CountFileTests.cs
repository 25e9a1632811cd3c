using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Formats;
using LmAdapt.Text;

namespace LmAdapt.Tests.Formats;

public sealed class CountFileTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Job job = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 3)]
    [InlineData(3, 5)]
    public void Lines_are_those_of_a_plain_count_in_byte_order(int seed, int order)
    {
        // These words sort before, between and after the markers.
        string[] text = [.. Toy.Lines(seed), "1 w1 <b> <unk> <t> w1 1", "w1 <t>", "w1 <unk>", "w1 <b>"];
        Assert.Equal(PlainCount(text, order), Lines(NGramCounts.Count(Corpus.FromLines(text), order, null, job)));
    }

    [Theory]
    [InlineData(CountFormat.Srilm)]
    [InlineData(CountFormat.Google)]
    [InlineData(CountFormat.Binary)]
    public void Counts_survive_each_format_whole_or_cut_to_a_lower_order(CountFormat format)
    {
        CountFile.Write(NGramCounts.Count(Toy.Text(4), 4, null, job), folder["counts"], format, job);
        Assert.Equal(PlainCount(Toy.Lines(4), 4), Lines(CountFile.Read([folder["counts"]], null, job)));
        Assert.Equal(PlainCount(Toy.Lines(4), 2), Lines(CountFile.Read([folder["counts"]], 2, job)));
    }

    [Fact]
    public void A_file_of_many_blocks_reads_the_same_on_any_number_of_threads()
    {
        string[] lines = PlainCount(Toy.Lines(5, sentences: 20_000, words: 3000), 3);
        string path = folder.Write("counts", string.Join("\n", lines.OrderByDescending(line => line.Length)));
        Assert.True(new FileInfo(path).Length > TextBlock.UsualSize);
        Assert.All([1, 3], threads => Assert.Equal(lines, Lines(CountFile.Read([path], null, new Job { Threads = threads }))));
    }

    [Fact]
    public void Repeats_add_up_and_a_missing_prefix_gets_the_sum_of_its_extensions()
    {
        string path = folder.Write("counts", "\uFEFFa b  2\r\n\r\n<S> a\t0.1\r\na <UNK> 1e1\r\na b 3 \r\nb </S> a 9");
        Assert.Equal(["<s>\t0.1", "<s> a\t0.1", "a\t15", "a <unk>\t10", "a b\t5", "b\t0"], Lines(CountFile.Read([path], null, job)));
    }

    [Fact]
    public void Google_files_are_split_and_indexed()
    {
        GoogleCountFolder.Write(NGramCounts.Count(Corpus.FromLines(["a b c", "a c"]), 2, null, job), folder["web"], job, linesPerFile: 2);
        Assert.Equal(["2gm-0000.gz\t<S> a", "2gm-0001.gz\ta c", "2gm-0002.gz\tc </S>"], File.ReadAllLines(folder["web/2gms/2gm.idx"]));
        folder.Write("web/1gms/vocab_cs", "a\t2\n");
        folder.Write("web/1gms/total", "9\n");
        Assert.Equal(PlainCount(["a b c", "a c"], 2), Lines(CountFile.Read([folder["web"]], null, job)));
    }

    [Fact]
    public void A_Google_folder_replaces_only_counts()
    {
        foreach (int order in new[] { 3, 2 }) CountFile.Write(NGramCounts.Count(Toy.Text(1), order, null, job), folder["web"], CountFormat.Google, job);
        NGramCounts counts = CountFile.Read([folder["web"]], null, job);
        Assert.Equal(2, counts.Order);
        string notes = folder.Write("web/2gms/notes.txt", "mine");
        Assert.Equal("WriteFailed", Assert.Throws<LmAdaptException>(() => CountFile.Write(counts, folder["web"], CountFormat.Google, job)).Id);
        Assert.Equal("mine", File.ReadAllText(notes));
        Assert.Equal([folder["web"]], Directory.GetFileSystemEntries(folder.Root));
    }

    [Theory]
    [InlineData(Smoothing.ModifiedKneserNey)]
    [InlineData(Smoothing.Katz)]
    [InlineData(Smoothing.WittenBell)]
    public void Counts_with_lines_missing_still_give_a_proper_model(Smoothing smoothing)
    {
        var random = new SeededRandom(6);
        string path = folder.Write("counts", string.Join("\n", PlainCount(Toy.Lines(6), 3).Where(_ => random.Next(2) == 0)));
        Toy.AssertSumsToOne(Estimator.Estimate(CountFile.Read([path], null, job), new() { Smoothing = smoothing }, job));
    }

    [Theory]
    [InlineData("a 1\na b\n", "InvalidCountFile", 2)]
    [InlineData("a 1\n\n7\n", "InvalidCountFile", 3)]
    [InlineData("a -1\n", "InvalidCountFile", 1)]
    [InlineData("a NaN\n", "InvalidCountFile", 1)]
    [InlineData("a 1e300\n", "InvalidCountFile", 1)]
    [InlineData("a 1,5\n", "InvalidCountFile", 1)]
    [InlineData("red fox\t1999\t12\t3\n", "InvalidCountFile", 1)]
    [InlineData("\n", "EmptyCounts", 0)]
    public void A_fault_is_refused_with_its_line(string content, string id, long line)
    {
        LmAdaptException error = Assert.Throws<LmAdaptException>(() => CountFile.Read([folder.Write("counts", content)], null, job));
        Assert.Equal((id, folder["counts"], line), (error.Id, error.Path, error.Line));
    }

    [Fact]
    public void A_mutated_file_gives_a_proper_model_or_a_clear_error()
    {
        byte[] original = System.Text.Encoding.ASCII.GetBytes(string.Join("\n", PlainCount(Toy.Lines(7, sentences: 4, words: 4), 3)));
        var random = new SeededRandom(7);
        for (int trial = 0; trial < 200; trial++)
        {
            byte[] bytes = [.. original];
            bytes[random.Next(bytes.Length)] = random.Next(2) == 0 ? (byte)random.Next(256) : " \t\n0.-e"u8[random.Next(7)];
            Exception? error = Record.Exception(() => Toy.AssertSumsToOne(
                Estimator.Estimate(CountFile.Read([folder.Write("counts", bytes)], 3, job), new() { Smoothing = Smoothing.WittenBell }, job)));
            Assert.True(error is null or LmAdaptException, error?.ToString());
        }
    }

    private static string[] PlainCount(string[] text, int order) =>
    [
        .. (from line in text
            let words = $"<s> {line} </s>".Split(' ')
            from length in Enumerable.Range(1, Math.Min(order, words.Length))
            from start in Enumerable.Range(0, words.Length - length + 1)
            group line by string.Join(" ", words, start, length) into ngram
            select $"{ngram.Key}\t{ngram.Count()}").OrderBy(line => line, StringComparer.Ordinal),
    ];

    private string[] Lines(NGramCounts counts)
    {
        CountFile.Write(counts, folder["lines"], CountFormat.Srilm, job);
        return File.ReadAllLines(folder["lines"]);
    }
}
