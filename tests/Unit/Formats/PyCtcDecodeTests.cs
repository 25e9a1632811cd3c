using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Tests.Formats;

public sealed class PyCtcDecodeTests : ModelFileTestBase
{
    private const string Weights = """{"alpha": 0.7, "beta": 2.0, "unk_score_offset": -10.0, "score_boundary": true}""";

    [Theory]
    [InlineData("order3.arpa", "3gram.arpa")]
    [InlineData("order3.probing", "3gram.bin")]
    [InlineData("order3.trie-v", "3gram.binary")]
    public void A_folder_is_one_model(string sample, string name)
    {
        string original = Original(sample, name);
        Assert.Equal([original], ModelFile.Find(original));
        Assert.Equal(File.ReadAllText(Sample("order3.arpa")), ArpaText(Read(original)));
        Assert.Equal(File.ReadAllText(Sample("order3.arpa")), ArpaText(Read(Path.Combine(original, "language_model"))));
    }

    [Fact]
    public void Like_replaces_the_model_and_its_words_and_copies_the_rest()
    {
        string original = Original("order3.probing", "3gram.bin");
        string adapted = WriteLike("adapted", Read(Sample("order4.arpa")), original);
        Assert.Equal(Files(original), Files(adapted));
        Assert.Equal(File.ReadAllBytes(Sample("order4.probing")), File.ReadAllBytes(Folder["adapted/language_model/3gram.bin"]));
        Assert.Equal(File.ReadAllBytes(Sample("order3.probing")), File.ReadAllBytes(Folder["stock/language_model/3gram.bin"]));
        Assert.Equal(Weights, File.ReadAllText(Folder["adapted/language_model/attrs.json"]));
        Assert.Equal(Words().OrderBy(word => word, StringComparer.Ordinal), File.ReadAllLines(Folder["adapted/language_model/unigrams.txt"]));
        Assert.Contains("cannot spell 1 of", Assert.Single(Warnings));
        Assert.Contains("café", Warnings[0]);
    }

    // The expected labels are what pyctcdecode's Alphabet.build_alphabet gives.
    [Theory]
    [InlineData("""{"b": 2, "[PAD]": 4, "|": 0, "[UNK]": 3, "a": 1}""", """[" ","a","b","\u2047","","<s>"],"is_bpe":false""")]
    [InlineData("""{"a": 0, "b": 1, " ": 2, "|": 3, "c": 4}""", """["a","b"," ","|","c","<s>",""],"is_bpe":false""")]
    [InlineData("""{"<pad>": 0, "<unk>": 1, "a": 2, "##b": 3, "##a": 4}""", """["","\u2581\u2047\u2581","\u2581a","b","a","<s>"],"is_bpe":true""")]
    public void A_new_folder_takes_its_alphabet_from_the_tokenizer(string tokens, string expected)
    {
        Folder.Write("am/added_tokens.json", """{"<s>": 5}""");
        WriteNew(Folder.Write("am/vocab.json", tokens));
        Assert.Equal(["alphabet.json", "language_model/attrs.json", "language_model/model.bin", "language_model/unigrams.txt"], Files(Folder["new"]));
        Assert.Equal($"{{\"labels\":{expected}}}\n", File.ReadAllText(Folder["new/alphabet.json"]));
        Assert.Equal(File.ReadAllBytes(Sample("order3.trie")), File.ReadAllBytes(Folder["new/language_model/model.bin"]));
    }

    [Theory]
    [InlineData("a\nb\n")]
    [InlineData("""{"a": 0, "b": 2}""")]
    [InlineData("""{"eng": {"a": 0}}""")]
    public void Labels_that_are_not_numbered_are_refused_before_anything_is_written(string tokens)
    {
        Assert.Equal("WrongVocabulary", Refusal(() => WriteNew(Folder.Write("vocab.json", tokens))).Id);
        Assert.Empty(Directory.GetDirectories(Folder.Root));
    }

    [Fact]
    public void No_alphabet_is_made_up()
    {
        WriteNew(null);
        Assert.False(File.Exists(Folder["new/alphabet.json"]));
        Assert.Contains("vocab.json", Assert.Single(Warnings));
    }

    [Fact]
    public void A_folder_is_replaced_only_if_nothing_else_is_lost()
    {
        Write("new", Toy.Model(1), ModelFormat.PyCtcDecode);
        WriteNew(null);
        Folder.Write("new/notes.txt", "mine");
        Assert.Equal("FolderInUse", Refusal(() => Write("new", Toy.Model(1), ModelFormat.PyCtcDecode)).Id);
        Assert.Equal("mine", File.ReadAllText(Folder["new/notes.txt"]));
        Assert.True(Read(Folder["new"]).Vocabulary.Contains("ferry"));
        Assert.Equal([Folder["new"]], Directory.GetFileSystemEntries(Folder.Root));
    }

    [Fact]
    public void Two_models_in_the_folder_are_an_error()
    {
        string original = Original("order3.trie", "a.bin");
        Folder.Write("stock/language_model/b.arpa", "");
        Assert.Equal("OneModelExpected", Refusal(() => Read(original)).Id);
    }

    private static IEnumerable<string> Words() =>
        File.ReadAllLines(Sample("text.txt")).SelectMany(line => line.Split(' ')).Distinct();

    private static string[] Files(string folder) => [.. Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
        .Select(file => file.Substring(folder.Length + 1).Replace('\\', '/')).OrderBy(file => file, StringComparer.Ordinal)];

    private string Original(string sample, string name)
    {
        string letters = string.Join(", ", "abcdefghijklmnopqrstuvwxyz ".Select(letter => $"\"{letter}\""));
        Folder.Write("stock/alphabet.json", $$"""{"labels": ["", {{letters}}], "is_bpe": false}""");
        Folder.Write("stock/model.safetensors", "weights");
        Folder.Write("stock/language_model/attrs.json", Weights);
        Folder.Write("stock/language_model/unigrams.txt", string.Join("\n", Words()));
        Folder.Write($"stock/language_model/{name}", File.ReadAllBytes(Sample(sample)));
        return Folder["stock"];
    }

    private void WriteNew(string? labels)
    {
        LanguageModel model = Read(Sample("order3.arpa"));
        ModelFile.Write(model, new(Folder["new"]) { WordFile = labels }, ModelFile.Named(ModelFormat.PyCtcDecode), Job);
    }
}
