using System.IO.Compression;
using LmAdapt.Text;
using static LmAdapt.Tests.Input.Documents;

namespace LmAdapt.Tests.Input;

public sealed class PdfTests : Reading
{
    private static readonly string[] Left = ["Bees leave the hive at dawn", "and look for clover in the", "fields. They return with a"];
    private static readonly string[] Right = ["load of nectar for winter.", "The queen stays at home in", "the warmth of the cluster."];

    private static readonly string[] BothColumns =
    [
        "Bees leave the hive at dawn and look for clover in the fields.",
        "They return with a load of nectar for winter.",
        "The queen stays at home in the warmth of the cluster.",
    ];

    public static TheoryData<int> Seeds => [0, 1, 2, 3, 4, 5];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ColumnsAreReadInOrderHoweverTheyWereDrawn(int seed)
    {
        // The gutter is 12 points wide, hardly more than a space.
        string[] left = [.. Column(72, 200, Left)], right = [.. Column(246, 200, Right)];
        var random = new SeededRandom(seed);
        IEnumerable<string> drawn = seed switch
        {
            0 => left.Concat(right),
            1 => left.Zip(right, (one, other) => one + other),
            _ => left.Concat(right).OrderBy(_ => random.Next(1000)),
        };
        Assert.Equal(["A year among the bees", .. BothColumns], Read(string.Concat(drawn) + Draw(120, 170, "A year among the bees", size: 16)));
    }

    [Fact]
    public void ASentenceRunsOnOverAFootnoteAndAPage()
    {
        string first = string.Concat(Column(72, 200, Left)) + Draw(72, 500, "Some prefer lime trees.", size: 8);
        Assert.Equal([.. BothColumns, "Some prefer lime trees."], Read(first, string.Concat(Column(72, 200, Right))));
    }

    [Fact]
    public void BrokenWordsAreJoinedAndCompoundsKept() => Assert.Equal(
        ["The beekeeper finds a well-kept hive, and the beekeeper fills a well-kept jar from the north-by-east comb of pollination."],
        Read(string.Concat(Column(
            72, 200, "The beekeeper \\001nds a well-", "kept hive, and the bee-", "keeper \\001lls a well-kept", "jar from the north-by-", "east comb of pollina-", "tion."))));

    [Fact]
    public void RunningHeadsAndPageNumbersGoButSlideTitlesStay()
    {
        string[] bodies = ["Workers build the comb.", "Drones do no work.", "Scouts find a new home."];
        string[] pages =
        [
            .. bodies.Select((body, index) => Draw(72, 40, $"Journal of Bees, page {index + 9}", size: 8) + Draw(72, 90, "The colony", size: 20)
                + Draw(72, 200, body) + Draw(300, 750, $"{index + 1}")),
        ];
        Assert.Equal(bodies.SelectMany(body => new[] { "The colony", body }), Read(pages));
    }

    [Fact]
    public void ItemsStayApartAndMarksLeaveTheirWords()
    {
        string items = string.Concat(Column(72, 200, "\\225 a smoker and a veil", "\\225 a tool for the frames"));
        string marked = Draw(72, 300, "Wax melts") + Draw(126, 296, "3", size: 6) + Draw(135, 300, "in the sun.");
        string accent = Draw(72, 400, "A caf") + Draw(102, 400, "\\264") + Draw(102, 400, "e sells it.");
        Assert.Equal(["a smoker and a veil", "a tool for the frames", "Wax melts in the sun.", "A café sells it."], Read(items + marked + accent));
    }

    [Fact]
    public void TurnedTextIsReadAndAWatermarkOrAShadowIsNot() => Assert.Equal(
        ["Honey keeps for years.", "Printed up the margin"],
        Read(Draw(72, 200, "Honey keeps for years.") + Draw(73, 201, "Honey keeps for years.")
            + "BT /F 10 Tf 0 1 -1 0 30 300 Tm (Printed up the margin) Tj ET BT /F 60 Tf .7 .7 -.7 .7 150 300 Tm (DRAFT) Tj ET"));

    [Fact]
    public void ALineOfHebrewIsTurnedRoundAndItsNumbersAreNot() =>
        Assert.Equal("אבג 12 דה", GlyphText.InReadingOrder("הד 12 גבא"));

    [Fact]
    public void AScanIsRefusedAndScannedPagesAreNamed()
    {
        const string Picture = "q 600 0 0 700 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q";
        LmAdaptException error = Refusal(Folder.Write("scan.pdf", Pdf(Picture)));
        Assert.Equal("NoTextLayer", error.Id);
        Assert.Contains("OCR", error.Message);
        Assert.Equal(["Honey keeps."], Read(Draw(72, 200, "Honey keeps."), Picture));
        Assert.Contains("1 of 2 pages hold no text", Assert.Single(Warnings));
    }

    [Fact]
    public void AStreamThatUnpacksTooFarIsRefused()
    {
        using var packed = new MemoryStream();
        packed.Write([0x78, 0x9C], 0, 2);
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            var zeros = new byte[1 << 20];
            for (int megabyte = 0; megabyte < 70; megabyte++) deflate.Write(zeros, 0, zeros.Length);
        }

        Assert.Equal("ExpansionTooLarge", Refusal(Folder.Write("a.pdf", Pdf([packed.ToArray()], "/Filter/FlateDecode"))).Id);
    }

    [Fact]
    public void ThreadsMakeNoDifferenceAndALineIsAPage()
    {
        string[] lines = Toy.Lines(1, sentences: 100);
        string path = Folder.Write("a.pdf", Pdf([.. lines.Select(line => Draw(72, 300, $"Then {line}.", size: 4))]));
        foreach (int threads in new[] { 1, 4 })
        {
            SentenceList text = Corpus.FromFiles([path]).Read(new() { Threads = threads });
            Assert.Equal(lines.Select(line => $"Then {line}."), Enumerable.Range(0, text.Count).Select(text.Text));
            Assert.Equal(100, text.Line(99));
        }
    }

    private string[] Read(params string[] pages) => Sentences(Folder.Write("a.pdf", Pdf(pages)));
}
