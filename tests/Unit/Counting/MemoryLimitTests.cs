using LmAdapt.Counting;
using LmAdapt.Estimation;
using LmAdapt.Formats;
using LmAdapt.Text;

namespace LmAdapt.Tests.Counting;

public class MemoryLimitTests
{
    private static readonly string[] Lines = Toy.Lines(5, sentences: 40_000, words: 3000);

    [Fact]
    public void Counts_equal_those_of_a_dictionary()
    {
        Dictionary<string, int> expected = Lines.Select(line => $"<s> {line} </s>".Split(' '))
            .SelectMany(tokens => from start in Enumerable.Range(0, tokens.Length)
                                  from length in Enumerable.Range(1, Math.Min(4, tokens.Length - start))
                                  select string.Join(" ", tokens, start, length))
            .GroupBy(ngram => ngram).ToDictionary(group => group.Key, group => group.Count());
        expected["<unk>"] = 0;
        var counts = NGramCounts.Count(Corpus.FromLines(Lines), 4, null, new Job());
        Assert.Equal(expected.Count, counts.NGramCount.Sum());
        Assert.True(expected.All(entry => counts.Values[counts.Trie.Find([.. entry.Key.Split(' ').Select(counts.Vocabulary.IdOf)])] == entry.Value));
    }

    [Theory]
    [InlineData(Smoothing.ModifiedKneserNey, 1)]
    [InlineData(Smoothing.Katz, 2)]
    public void Neither_a_tight_limit_nor_the_thread_count_changes_a_byte(Smoothing smoothing, int minCount)
    {
        using var folder = new TempFolder();
        var details = new List<string>();
        byte[] roomy = Build(new Job { Threads = 1 });
        Assert.True(roomy.SequenceEqual(Build(new Job { Threads = 5 })));
        Assert.True(roomy.SequenceEqual(Build(new Job { Threads = 3, MemoryLimit = 1 << 20, OnDetail = details.Add })));
        Assert.Contains(details, detail => detail.Contains("sorted runs"));

        byte[] Build(Job job)
        {
            var options = new EstimationOptions { Order = 4, Smoothing = smoothing, MinCount = [1, 1, minCount] };
            ModelFile.Write(folder["model.arpa"], Estimator.Estimate(Corpus.FromLines(Lines), options, job), ModelFormat.Arpa, job);
            return File.ReadAllBytes(folder["model.arpa"]);
        }
    }

    [Fact]
    public void A_spilled_array_has_no_name_on_disk_for_a_killed_process_to_leave()
    {
        using NativeArray<long> array = new Job { MemoryLimit = 1 << 20 }.Allocate<long>(1_234_567);
        array[array.Length - 1] = 42;
        PageEviction.EvictAll();
        Assert.Equal(42, array[array.Length - 1]);
        if (!Compat.Machine.IsWindows) Assert.DoesNotContain(new DirectoryInfo(Path.GetTempPath()).GetFiles("lmadapt-*.spill"), file => file.Length >= array.Length * 8);
    }
}
