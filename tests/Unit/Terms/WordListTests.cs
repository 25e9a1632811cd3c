using LmAdapt.Formats;
using LmAdapt.Text;

namespace LmAdapt.Tests.Terms;

public sealed class WordListTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("words.txt", "<eps> 0\ncomb 1\nwax 2\n#0 3\n<s> 4\n</s> 5\n", "comb wax")]
    [InlineData("a.txt", "comb\nwax\n#1\n", "comb wax")]
    [InlineData("a.txt", "comb 3\nwax\t0.25\t7\n", "comb wax")]
    [InlineData("a.txt", "   9 comb\n   4 wax\n   1 drone\n", "comb drone wax")]
    [InlineData("a.txt", "comb,12\nwax,3\n", "comb wax")]
    [InlineData("a.txt", "comb, wax, drone\n", "comb drone wax")]
    [InlineData("a.txt", "comb,\nwax,\ndrone\n", "comb drone wax")]
    [InlineData("a.txt", "# from the shed\ncomb\nwax # yellow\n", "comb wax")]
    [InlineData("a.txt", "Apis Mellifera Carnica\nwax\n", "Apis Carnica Mellifera wax")]
    [InlineData("a.txt", "comb\n,\n#\n1,000\nwax\nhive\n", "# , 1,000 comb hive wax")]
    [InlineData("a.csv", "\"Word\",\"Count\"\n\"comb\",\"3\"\n", "comb")]
    [InlineData("a.dict", "comb K OW M\nthe DH AH\nthe(2) DH IY\n", "comb the")]
    public void A_list_gives_the_words_that_were_meant(string name, string content, string expected)
    {
        Assert.Equal(expected, Read(folder.Write(name, content)));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("7 drones\n", "drones")]
    [InlineData("Windows 11\n", "11 Windows")]
    [InlineData("comb\nwax,hive\ndrone\n", "comb drone hive wax")]
    [InlineData("#shed\nwax\n", "#shed wax")]
    [InlineData("comb k ow m\nwax w ae k s\n", "comb wax")]
    public void A_doubtful_list_gets_a_warning(string content, string expected)
    {
        Assert.Equal(expected, Read(folder.Write("a.txt", content)));
        Assert.Single(warnings);
    }

    [Fact]
    public void Whatever_words_were_exported_come_back()
    {
        string[] words = ["\"wax\"", "#", "#shed", "12", "comb,", "comb,12", "wax,hive"];
        VocabularyFile.Write(folder["a.csv"], Vocabulary.Of(words), new Job());
        Assert.Equal(string.Join(" ", words), Read(folder["a.csv"]));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Tokens_that_look_like_spaces_or_each_other_stay_apart()
    {
        string path = folder.Write("a.txt", "<unk>\n<s>\n</s>\n\u00A0\n;\n\u037E\n");
        Assert.Equal(6, VocabularyFile.Read(path, new Job()).Count);
    }

    [Fact]
    public void Kaldis_unknown_word_is_no_new_word() =>
        Assert.Equal(4, VocabularyFile.Read(folder.Write("words.txt", "<eps> 0\n<UNK> 1\nwax 2\n<s> 3\n"), new Job()).Count);

    private string Read(string path) =>
        string.Join(" ", VocabularyFile.Read(path, new Job { OnWarning = warnings.Add }).GetWords().Except(Vocabulary.Markers));
}
