using System.Globalization;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Tests.Input;
using LmAdapt.Text;

namespace LmAdapt.Tests.Formats;

/// <summary>
/// A damaged KenLM or Sphinx file gives a clear error or a usable model. LMADAPT_MUTATIONS raises the number of files.
/// </summary>
public sealed class BinaryMutationTests : ModelFileTestBase
{
    private const string Sphinx = "sphinx";

    private static readonly int Rounds =
        int.Parse(Environment.GetEnvironmentVariable("LMADAPT_MUTATIONS") ?? "120", CultureInfo.InvariantCulture);

    public static TheoryData<string> Files =>
        ["order3.trie", "order4.a", "order4.qa", "order4.probing", "order3.rest", "order3.trie-v", Sphinx];

    [Theory]
    [MemberData(nameof(Files))]
    public void A_file_that_is_cut_anywhere_is_refused(string name)
    {
        byte[] whole = Bytes(name);
        IEnumerable<int> spread = Enumerable.Range(1, 40).Select(i => whole.Length - 1 - ((i - 1) * (whole.Length / 40)));
        foreach (int length in spread.Concat([20, 30, 60, 90, 100, 120]))
        {
            Assert.Equal("DamagedFile", Refusal(() => Use(whole.AsSpan(0, length).ToArray())).Id);
        }
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void An_altered_file_is_refused_or_scores_in_numbers(string name)
    {
        byte[] whole = Bytes(name);
        int refused = 0;
        for (int seed = 0; seed < Rounds; seed++)
        {
            var random = new SeededRandom(seed);
            byte[] altered = name != Sphinx && seed % 4 == 0 ? Mutator.Mutate(whole, random) : Overwrite(whole, random);
            Exception? error = Record.Exception(() => Use(altered));
            Assert.True(error is null or LmAdaptException, $"Seed {seed}: {error}");
            if (error is not null) refused++;
        }

        Assert.True(refused > Rounds / 5);
    }

    // A Sphinx file's value tables are mostly unused, so changes keep to the start and the end of a large file.
    private static byte[] Overwrite(byte[] whole, SeededRandom random)
    {
        byte[] bytes = [.. whole];
        int at = random.Next(3) == 0
            ? random.Next(140)
            : bytes.Length - 1 - random.Next(Math.Min(bytes.Length, bytes.Length > 100_000 ? 1500 : 100_000));
        Span<byte> stretch = bytes.AsSpan(at, Math.Min(1 + random.Next(8), bytes.Length - at));
        int kind = random.Next(3);
        if (kind == 0) stretch[0] ^= (byte)(1 << random.Next(8));
        else stretch.Fill(kind == 1 ? byte.MaxValue : (byte)random.Next(256));
        return bytes;
    }

    private byte[] Bytes(string name) =>
        File.ReadAllBytes(name == Sphinx ? Write("a.lm.bin", Read(Sample("order3.arpa")), ModelFormat.Sphinx) : Sample(name));

    private void Use(byte[] bytes)
    {
        var job = new Job { Threads = 1 };
        LanguageModel model = ModelFile.Read(Folder.Write("model", bytes), Sample("text.txt"), job);
        SentenceList text = Corpus.FromLines(["the night ferry leaves the island at ten"]).Read(job);
        Assert.All(TextScorer.Tokens(model, text, job), score => Assert.False(double.IsNaN(score) || double.IsInfinity(score)));
        ModelFile.Write(Folder["out.arpa"], model, ModelFormat.Arpa, job);
    }
}
