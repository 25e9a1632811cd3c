using LmAdapt.Text;
using static LmAdapt.Tests.Input.Documents;

namespace LmAdapt.Tests.Input;

public sealed class TableTests : Reading
{
    private static readonly string[] Expected = ["we plant beans", "they grow in may"];

    [Theory]
    [InlineData("a.csv", "id,speaker,text\n1,Ann,we plant beans\n2,Ben,they grow in may")]
    [InlineData("a.csv", "sep=;\nScore;Transcript\n0,5;we plant beans\n\n;\n1,5;they grow in may")]
    [InlineData("a.csv", "Garden diary\nSpring\n\nday,Sentence,\n2024-05-01,we plant beans,\n2024-05-02,they grow in may,")]
    [InlineData("a.csv", "\"id\", \"text\"\n\"1\", \"we plant beans\nthey grow in may\"")]
    [InlineData("a.csv", "utt_01,we plant beans\nutt_02,they grow in may")]
    [InlineData("a.csv", "n,remark\n1,we plant beans\n2,NULL\nn,remark\n3,they grow in may")]
    [InlineData("a.csv", "text\nwe plant beans\nthey grow in may")]
    [InlineData("a.csv", "LJ001-0001|we plant beans\nLJ001-0002|they grow in may")]
    [InlineData("a.tsv", "path\tsentence\tup_votes\na.mp3\twe plant beans\t2\nb.mp3\t\"they grow in may\"\t0")]
    [InlineData("a.txt", "start\tend\ttext\n0\t2000\twe plant beans\n2000\t4000\tthey grow in may")]
    [InlineData("a.txt", "a.wav\twe plant beans\nb.wav\tthey grow in may")]
    [InlineData("a.txt", "0.5\t1.5\twe plant beans\n2.0\t3.5\tthey grow in may")]
    [InlineData("a.txt", "id,text\n1,we plant beans\n2,they grow in may")]
    public void AClearTextColumnIsFoundInSilence(string name, string table)
    {
        Assert.Equal(Expected, Sentences(Folder.Write(name, table)));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("1,Ann,we plant beans\n2,Ben,they grow in may", "Only column 3")]
    [InlineData("remark\nwe plant beans\nthey grow in may", "taken for the header")]
    public void ALikelyOneIsSaidAloud(string table, string said)
    {
        Assert.Equal(Expected, Sentences(Folder.Write("a.csv", table)));
        Assert.Contains(said, Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("question,answer\nwhat do we do,we plant beans\nwhen do they grow,they grow in may", "answer")]
    [InlineData("id|what do we do|we plant beans\nid|when do they grow|they grow in may", "3")]
    public void AnUnclearTableIsRefusedUntilAColumnIsNamed(string table, string column)
    {
        string path = Folder.Write("a.csv", table);
        LmAdaptException error = Refusal(path);
        Assert.Equal("NoTextColumn", error.Id);
        Assert.Contains(column, error.Message);
        Assert.Equal(Expected, Sentences(path, new() { Columns = [column.ToUpperInvariant()] }));
        Assert.Equal("ColumnNotFound", Refusal(path, new() { Columns = ["reply"] }).Id);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void SeveralColumnsAreReadRowByRow()
    {
        TextOptions both = new() { Columns = ["title", "abstract"] };
        string[] expected = ["Beans", "we plant them", "Peas", "we pick them"];
        Assert.Equal(expected, Sentences(Folder.Write("a.csv", "Title,Year,Abstract\nBeans,2020,we plant them\nPeas,2021,we pick them"), both));
        Assert.Equal(expected, Sentences(Folder.Write("a.jsonl", """
            {"title": "Beans", "abstract": "we plant them", "text": "no"}
            {"title": "Peas", "abstract": "we pick them", "text": "no"}
            """), both));
    }

    [Fact]
    public void QuotesThatAreTextSwallowNothing()
    {
        Assert.Equal(["\"we plant", "a 5\" pot"], Sentences(Folder.Write("a.tsv", "id\ttext\n1\t\"we plant\n2\ta 5\" pot\n")));
        LmAdaptException error = Refusal(Folder.Write("a.csv", "id,text\n1,beans\n2,\"we plant\n3,peas\n"));
        Assert.Equal(("InvalidTable", 3), (error.Id, error.Line));
    }

    [Fact]
    public void UnquotedSeparatorsLoseNoTextAndAreSaidAloud()
    {
        Assert.Equal(["beans, peas", "and kale"], Sentences(Folder.Write("a.csv", "id,text\n1,beans, peas\n2,and kale\n")));
        Assert.Contains("line 2", Assert.Single(Warnings));
        Assert.Equal(["beans, peas", "kale, leeks"], Sentences(Folder.Write("b.csv", "text\nbeans, peas\nkale, leeks\n")));
    }

    [Fact]
    public void ProseWithCommasIsNoTable()
    {
        string[] lines = ["First, we dig.", "2020, we plant.", "Then, we wait."];
        Assert.Equal(lines, Sentences(Folder.Write("a.txt", string.Join("\n", lines))));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void EachSheetIsATable()
    {
        string path = Folder.Write("a.xlsx", Zip(Xlsx("Garden diary\n\n|Day|Note\n|1|we plant beans", "x|y\n1|2", "text\nthey grow in may")));
        Assert.Equal(Expected, Sentences(path));
        Assert.Contains("sheet 'S2'", Assert.Single(Warnings));
    }

    [Fact]
    public void ATableOfNumbersGivesItsTitlesOrAnError()
    {
        Assert.Equal(["Yield of each bed", "Bed", "Beans"], Sentences(Folder.Write("a.xlsx", Zip(Xlsx("Yield of each bed\nBed|Beans\n1|20\n2|31")))));
        Assert.Contains("No column", Assert.Single(Warnings));
        Assert.Equal("NoTextColumn", Refusal(Folder.Write("b.xlsx", Zip(Xlsx("Bed|Beans\n1|20\n2|31")))).Id);
    }
}
