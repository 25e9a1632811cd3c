using System.IO.Compression;
using System.Text;
using LmAdapt.Compat;
using LmAdapt.Text;

namespace LmAdapt.Tests.Input;

public sealed class DecodingTests : Reading
{
    private static readonly string[] Clean = ["café au lait", "蜂 𠮷 dance"];

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-8", "\n\uFEFF")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("utf-32", "\n")]
    [InlineData("utf-32BE", "\r")]
    public void MarksAndLineEndsMakeNoDifference(string encoding, string lineEnd)
    {
        // Longer than a block, so that characters and line ends fall across every kind of buffer.
        string[] lines = [.. Enumerable.Repeat(Clean, 40_000).SelectMany(pair => pair)];
        byte[] bytes = CodePages.Get(encoding).GetBytes("\uFEFF" + string.Join(lineEnd, lines));
        Assert.True(lines.SequenceEqual(InputFile.ReadLines(Folder.Write("a", bytes), null, Job).Select(line => line.Text)));
        Assert.True(lines.SequenceEqual(InputFile.ReadLines(Folder.Write("b", Gzip(bytes)), CodePages.Get(932), Job).Select(line => line.Text)));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("windows-1252", "café’s €")]
    [InlineData("shift_jis", "蜂 が 踊る")]
    [InlineData("cp1251", "пчёлы")]
    public void ALegacyEncodingIsAnErrorUntilItIsNamed(string name, string text)
    {
        Encoding encoding = TextEncodings.Get(name);
        string path = Folder.Write("a.txt", encoding.GetBytes($"one\r\ntwo\r\n{text}\r\n"));
        LmAdaptException error = Refusal(path);
        Assert.Equal(("InvalidEncoding", path, 3), (error.Id, error.Path, error.Line));
        Assert.Contains("-Encoding", error.Message);
        Assert.Equal(text, Sentences(path, new() { Encoding = encoding })[2]);
    }

    [Theory]
    [InlineData("us-ascii", new byte[] { 0x61, 10, 0xE9, 10 })]
    [InlineData("shift_jis", new byte[] { 0x61, 10, 0x82 })]
    [InlineData("utf-16", new byte[] { 0x61, 0, 10, 0, 0x00, 0xD8, 0x61, 0 })]
    [InlineData("utf-16", new byte[] { 0x61, 0, 10, 0, 0x61 })]
    public void BytesThatDoNotFitTheNamedEncodingAreNeverReplaced(string name, byte[] bytes)
    {
        LmAdaptException error = Refusal(Folder.Write("a.txt", bytes), new() { Encoding = TextEncodings.Get(name) });
        Assert.Equal(("InvalidEncoding", 2), (error.Id, error.Line));
    }

    [Fact]
    public void AGuessedOrDoubtfulEncodingIsNamed()
    {
        Assert.Equal(["café au lait"], Sentences(Folder.Write("a.txt", Encoding.Unicode.GetBytes("café au lait\r\n"))));
        Sentences(Folder.Write("b.txt", "café au lait\n"), new() { Encoding = CodePages.Get(1252) });
        Assert.Collection(Warnings, warning => Assert.Contains("utf-16", warning), warning => Assert.Contains("looks like UTF-8", warning));
    }

    [NeedsTheory("gzip", "bzip2", "xz", "zstd")]
    [InlineData("gzip", ".gz")]
    [InlineData("bzip2", ".bz2")]
    [InlineData("xz", ".xz")]
    [InlineData("zstd", ".zst")]
    public void ArchivesReadWholeOrNotAtAll(string program, string extension)
    {
        string[] lines = Toy.Lines(1, sentences: 30), many = Toy.Lines(2, sentences: 12_000, words: 5000);
        byte[] small = Pack(lines), large = Pack(many);
        Assert.Equal(lines, Sentences(Folder.Write("no-extension", small)));
        Assert.True(Sentences(Folder.Write("joined", [.. small, .. large, .. Pack([]), .. small])).SequenceEqual([.. lines, .. many, .. lines]));
        for (int length = small.Length - 1; length >= 8; length -= length > small.Length - 30 ? 1 : 7) Assert.True(Damaged([.. small.Take(length)]), $"Cut at {length} of {small.Length}.");
        Assert.True(Damaged([.. small, .. large.Take(large.Length / 2)]));
        for (int at = small.Length / 2; at < small.Length - 40; at += 5)
        {
            Assert.True(Damaged([.. small.Select((value, index) => (byte)(index == at ? value ^ 4 : value))]), $"Changed at {at} of {small.Length}.");
        }

        bool Damaged(byte[] bytes) => Record.Exception(() => Sentences(Folder.Write("damaged", bytes))) is LmAdaptException { Id: "DamagedArchive" };

        byte[] Pack(string[] text)
        {
            Outside.Run(program, "-f", "-1", Folder.Write("text", string.Concat(text.Select(line => line + "\n"))));
            return File.ReadAllBytes(Folder["text" + extension]);
        }
    }

    [Fact]
    public void PaddingAfterAGzipFileIsIgnored() => Assert.Equal(["a b"], Sentences(Folder.Write("a.gz", [.. Gzip(Utf8("a b")), .. new byte[20_000]])));

    [Fact]
    public void ExpansionBeyondTheLimitIsRefused()
    {
        const int Limit = 30 << 20;
        byte[] member = Gzip(Utf8(string.Concat(Enumerable.Repeat("a\n", 4 << 20))), CompressionLevel.Optimal);
        using var file = new MemoryStream([.. member, .. member, .. member, .. member]);
        var packed = new PeekedStream(file);
        using var content = new DecompressedStream(Compression.Gzip, packed, "a.gz", Limit)
        {
            Guard = new(Compression.Gzip, file, packed, "a.gz", Limit, Job),
        };
        using var given = new MemoryStream();
        Assert.Equal("ExpansionTooLarge", Assert.Throws<LmAdaptException>(() => content.CopyTo(given)).Id);
        Assert.InRange(given.Length, 0, 8 << 20);

        string repetitive = Folder.Write("sound.gz", [.. member, .. member]);
        Assert.Equal(16 << 20, InputFile.ReadBlocks(repetitive, null, Job).Sum(block => block.Length));
    }

    [Fact]
    public void AWholeTalkFitsOnALineButAnEndlessLineDoesNot()
    {
        Assert.Equal(1_000_000, Corpus.FromFiles([Folder.Write("a.txt", string.Join(" ", Enumerable.Repeat("Word", 1_000_000)))], new() { Normalize = true }).Read(Job).WordCount);
        using var endless = new EndlessLine();
        Assert.Equal("LineTooLong", Assert.Throws<LmAdaptException>(() => InputFile.ReadBlocks(endless, "a", null, Job).First()).Id);
    }

    private sealed class EndlessLine : ForwardStream
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            buffer.AsSpan(offset, count).Fill((byte)'a');
            return count;
        }
    }
}
