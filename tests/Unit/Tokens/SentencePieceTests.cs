using System.Globalization;
using LmAdapt.Tests.Input;
using LmAdapt.Text;

namespace LmAdapt.Tests.Tokens;

/// <summary>SentencePiece's own programs train the models and judge our tokens.</summary>
public sealed class SentencePieceTests : IDisposable
{
    private const string AsNeMo = "--bos_id=-1 --eos_id=-1 --normalization_rule_name=nmt_nfkc_cf";
    private const string AsIcefall = "--bos_id=-1 --eos_id=-1 --unk_id=2 --user_defined_symbols=<blk>,<sos/eos>";

    // Unknown characters alone and in runs, forms that normalising changes, and a character beyond 16 bits.
    private static readonly string[] OddLines =
    [
        "the caf\u00E9 sells \u8702\u871C and honey",
        "\uFB01ne \uFF42\uFF45\uFF45\uFF53 \u2026 x\u00B2 Bees HIVE",
        "a \U0001F41D flies, twice \U0001F41D\U0001F41D",
        "zero\u200Bwidth qqq 1984",
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [NeedsTheory("spm_train", "spm_encode")]
    [InlineData("unigram", "")]
    [InlineData("bpe", "")]
    [InlineData("unigram", AsNeMo)]
    [InlineData("bpe", AsNeMo)]
    [InlineData("unigram", AsIcefall)]
    [InlineData("bpe", AsIcefall)]
    [InlineData("unigram", "--byte_fallback=true --vocab_size=500")]
    [InlineData("bpe", "--byte_fallback=true --vocab_size=500 --normalization_rule_name=identity")]
    [InlineData("unigram", "--split_by_whitespace=false")]
    [InlineData("bpe", "--split_by_whitespace=false")]
    [InlineData("bpe", "--add_dummy_prefix=false")]
    [InlineData("unigram", "--treat_whitespace_as_suffix=true")]
    [InlineData("bpe", "--user_defined_symbols=ing,hive")]
    [InlineData("unigram", "--user_defined_symbols=ing,hive")]
    [InlineData("char", "")]
    public void TokensAreThoseOfSpmEncode(string type, string options)
    {
        string model = Train(type, options);
        string text = folder.Write("text.txt", string.Join("\n", [.. Sentences().Take(150), .. OddLines]) + "\n");
        Outside.Run("spm_encode", $"--model={model}", "--output_format=id", $"--output={folder["ids.txt"]}", text);

        var job = new Job();
        Corpus corpus = Corpus.FromFiles([text], new() { Verbatim = true });
        SentenceList tokens = TokenCorpus.Convert(corpus, TokenSplitter.Open(model, job), TokenSpelling.NeMo, job).Read(job);
        IEnumerable<string> ours = Enumerable.Range(0, tokens.Count).Select(sentence => string.Join(
            " ", tokens.Words(sentence).ToArray().Select(word => (tokens.Vocabulary.WrittenText(word).Single() - 100).ToString(CultureInfo.InvariantCulture))));
        string[] wrong = [.. File.ReadAllLines(folder["ids.txt"]).Zip(ours, (theirs, own) => theirs == own ? "" : $"{theirs}\n{own}\n").Where(pair => pair != "")];
        Assert.True(wrong.Length == 0, $"{wrong.Length} differ:\n{string.Join("", wrong.Take(4))}");
    }

    [NeedsFact("spm_train")]
    public void DamagedModelsGiveTokensOrAClearError()
    {
        byte[] sound = File.ReadAllBytes(Train("unigram", "--normalization_rule_name=identity"));
        var job = new Job { Threads = 1 };
        int refused = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            string path = folder.Write("damaged.model", Mutator.Mutate(sound, new SeededRandom(seed)));
            Exception? error = Record.Exception(() => TokenCorpus.Convert(Corpus.FromLines(OddLines), TokenSplitter.Open(path, job), default, job));
            Assert.True(error is null or LmAdaptException, $"Seed {seed}: {error}");
            if (error is not null) refused++;
        }

        Assert.InRange(refused, 30, 60);
    }

    private static IEnumerable<string> Sentences() => InputPath.Files(Outside.Checkout("samples/background"))
        .SelectMany(File.ReadAllLines)
        .Where(line => line.Trim().Length > 0);

    private string Train(string type, string options)
    {
        string input = folder.Write("training.txt", string.Join("\n", Sentences().Take(400)));
        string[] arguments = [$"--input={input}", $"--model_prefix={folder["pieces"]}", $"--model_type={type}", "--vocab_size=200", "--num_threads=1"];
        Outside.Run("spm_train", [.. arguments, .. options.Split([' '], StringSplitOptions.RemoveEmptyEntries)]);
        return folder["pieces.model"];
    }
}
