using LmAdapt.Estimation;
using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Tests.Formats;

namespace LmAdapt.Tests.Storage;

public sealed class PackedModelTests : ModelFileTestBase
{
    private const int CodeBits = 12;

    [Theory]
    [InlineData(1, 60, 12)]
    [InlineData(2, 60, 12)]
    [InlineData(3, 1, 2)]
    [InlineData(3, 9000, 400)]
    [InlineData(5, 3000, 40)]
    [InlineData(9, 60, 3)]
    public void Every_ngram_comes_back(int order, int sentences, int words)
    {
        BackoffModel model = Toy.Model(order, order, sentences: sentences, words: words);
        Assert.Equal(ArpaText(model.Quantize(CodeBits, Job)), ArpaText(Read(Packed(model, Job))));
    }

    [Fact]
    public void Ngrams_whose_suffixes_are_missing_come_back()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            BackoffModel model = Toy.WithGaps(seed);
            LanguageModel read = Read(Packed(model, Job));
            Assert.Equal(model.NGramCount, read.NGramCount);
            Toy.AssertSameScores(model.Quantize(CodeBits, Job), read, 0);
        }
    }

    [Fact]
    public void An_order_without_ngrams_comes_back()
    {
        BackoffModel model = Estimator.Estimate(Toy.Text(1), new() { Order = 4, MinCount = [1, 1, 1000, 1000] }, Job);
        Assert.Equal(0, model.NGramCount[2]);
        Assert.Equal(ArpaText(model.Quantize(CodeBits, Job)), ArpaText(Read(Packed(model, Job))));
    }

    [Fact]
    public void The_bytes_do_not_depend_on_the_threads()
    {
        BackoffModel model = Toy.Model(1, 4, sentences: 9000, words: 400);
        byte[] alone = File.ReadAllBytes(Packed(model, new() { Threads = 1 }));
        Assert.Equal(alone, File.ReadAllBytes(Packed(model, new() { Threads = 5 })));
    }

    // The checksum is made to fit, so that the changes reach the unpacker.
    [Fact]
    public void An_altered_file_is_refused_or_gives_a_model_that_can_be_written()
    {
        ModelFile.Write(Folder["model.lmb"], Toy.Model(1, 4), ModelFormat.Binary, Job, 1);
        byte[] whole = File.ReadAllBytes(Folder["model.lmb"]);
        int first = whole.AsSpan().IndexOf("</s>\n"u8) + 48;
        int refused = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new SeededRandom(seed);
            byte[] altered = [.. whole];
            altered[first + random.Next(300)] ^= (byte)(1 << random.Next(8));
            Exception? error = Record.Exception(() => ArpaText(Read(Folder.Write("altered.lmb", Sealed(altered)))));
            Assert.True(error is null or LmAdaptException { Id: "DamagedFile" }, $"Seed {seed}: {error}");
            if (error is not null && error.Message.Contains("do not fit")) refused++;
        }

        Assert.InRange(refused, 50, 200);
    }

    private static byte[] Sealed(byte[] bytes)
    {
        uint body = uint.MaxValue;
        for (int at = StoreFile.HeaderBytes; at < bytes.Length; at += 8) body = Compat.Bits.Crc32C(body, BitConverter.ToUInt64(bytes, at));
        BitConverter.GetBytes(Compat.Bits.Crc32C(uint.MaxValue, body)).CopyTo(bytes, 12);
        return bytes;
    }

    private string Packed(LanguageModel model, Job job)
    {
        ModelFile.Write(Folder["packed.lmb"], model, ModelFormat.Binary, job, CodeBits);
        return Folder["packed.lmb"];
    }
}
