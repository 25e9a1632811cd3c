using System.Globalization;
using LmAdapt.Evaluation;
using LmAdapt.Formats;
using LmAdapt.Recipes;
using LmAdapt.Speech;
using LmAdapt.Storage;
using LmAdapt.Style;
using LmAdapt.Text;
using LmAdapt.Web;

namespace LmAdapt.Tests.Input;

/// <summary>Every parser gives a result or a clear error for a damaged file. LMADAPT_MUTATIONS raises the number of files, for a longer search.</summary>
public sealed class MutationTests : Reading
{
    private const string Arpa = "\\data\\\nngram 1=5\nngram 2=3\nngram 3=1\n\n\\1-grams:\n-1.2\t<unk>\t0\n-99\t<s>\t-0.3\n-0.6\t</s>\t0\n-0.5\ta\t-0.2\n-0.4\tb\t-0.1\n\n"
        + "\\2-grams:\n-0.2\t<s> a\t-0.1\n-0.3\ta b\t0\n-0.4\tb </s>\t0\n\n\\3-grams:\n-0.1\t<s> a b\n\n\\end\\\n";

    private const string Slf = "VERSION=1.0\nUTTERANCE=\"a b\"\nbase=10 lmscale=9.5 wdpenalty=-1\nstart=0 end=3\nN=4 L=4\nI=0 t=0.00 W=!NULL\nI=1 t=0.20 W=red v=1\nI=2 t=0.25 W=r\\145d\n"
        + "I=3 t=0.50\nJ=0 S=0 E=1 a=-20.5 l=-1\nJ=1 S=0 E=2 a=-21 l=-2\nJ=2 S=1 E=3 W=fox a=-9\nJ=3 START=2 END=3 WORD='box' acoustic=-8\n";

    private const string RecipeText = """
        name: sweep
        parameters: { order: 2, sizes: &sizes [1, 2.5], again: *sizes }
        steps:
          - id: runs
            foreach: { pass: { to: "${order}" } }
            steps: [{ report: Passes, row: { Pass: "${pass}" } }]
          - report: Table
            row:
              Total: "${sizes | sum}"
              Label: 'order ${order}'

        """;

    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("LMADAPT_MUTATIONS") ?? "120", CultureInfo.InvariantCulture);

    private static readonly Dictionary<string, (string Sample, Action<string, Job> Read)> Parsers = new()
    {
        ["a.arpa"] = (Arpa, (path, job) => Perplexity.Measure(ModelFile.Read(path, job), Corpus.FromLines(["a b c a"]), null, job)),
        ["a.counts"] = ("<s>\t2\na\t2\nb\t1\n</s>\t2\n<s> a\t2\na b\t1\na </s>\t1\nb </s>\t1\n", (path, job) => CountFile.Read([path], null, job)),
        ["a.vocab"] = ("<s>\n</s>\nred 3\nfox 1\n", (path, job) => VocabularyFile.Read(path, job)),
        ["a.weights"] = ("0.5\n1\n2e-1\n", (path, job) => GivenWeights.Read(path, job)),
        ["a.slf"] = (Slf, (path, job) => LatticeFile.Read(path, LatticeReadOptions.Default, job)),
        ["a.hyp"] = ("red fox -2900\nred box -2910\nfox -2990\n", (path, job) => LatticeFile.Read(path, LatticeReadOptions.Default, job)),
        ["a.dict"] = (";;; note\nred R EH D\nred(2) R IY D # rare\nfox 0.5 F AA K S\n", (path, job) => LexiconFile.Read(path, job)),
        ["a.htk"] = ("\\'em ['em] 0.5 AH M\ncaf\\303\\251 [] K AE F EY\n", (path, job) => LexiconFile.Read(path, job)),
        ["a.trn"] = ("{ red / read / @ } (uh) fox (a-1 -200)\nblue owl (a-2)\n", (path, job) => TranscriptFile.Read([path], job)),
        ["a.yaml"] = (RecipeText, (path, job) => Planner.Make(new(path, [], Path.GetTempPath()), [], job)),
        ["robots.txt"] = ("User-agent: *\nCrawl-delay: 1.5\nDisallow: /a%20*b$\nAllow: /a\n", (path, _) => RobotsRules.Parse(File.ReadAllText(path), "x").Allows("/a%20b")),
        ["a.txt"] = ("Dr. Lee paid $1,200.50 on the 3rd at 10:30. It’s 5% [sic] of 1990s' “€2 million”… 蜂が踊る。\n", ReadNormalized),
    };

    public static TheoryData<string> ParserNames => [.. Parsers.Keys];

    public static TheoryData<string> StoredSamples => [.. Directory.GetFiles(Outside.Checkout("tests/Unit/Stored"), "*.bin").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(ParserNames))]
    public Task Files(string name) => Check(name, Utf8(Parsers[name].Sample), Parsers[name].Read, Rounds);

    [Theory]
    [MemberData(nameof(TextFormatTests.Extensions), MemberType = typeof(TextFormatTests))]
    public Task TextAndTranscripts(string extension) => Check("a." + extension, Utf8(TextFormatTests.Samples[extension]), (path, job) =>
    {
        if (extension is not ("html" or "conllu")) TranscriptFile.Read([path], job);
        ReadNormalized(path, job);
    }, Rounds);

    [Theory]
    [MemberData(nameof(DocumentTests.Extensions), MemberType = typeof(DocumentTests))]
    public async Task DocumentsAndTables(string extension)
    {
        if (!DocumentTests.Packages.TryGetValue(extension, out (string Name, string Content)[]? parts))
        {
            await Check("a." + extension, DocumentTests.Files[extension], ReadNormalized, Rounds);
            return;
        }

        // Damage to an archive seldom reaches what is in it, so each part is damaged too, and packed again.
        await Check("a." + extension, Documents.Zip(parts), ReadNormalized, Rounds / 2);
        foreach ((string name, string content) in parts)
        {
            await Check("part", Utf8(content), (path, job) =>
            {
                byte[] package = Documents.Zip(parts.Select(part => part.Name == name ? (name, File.ReadAllText(path)) : part));
                ReadNormalized(Folder.Write("b." + extension, package), job);
            }, Rounds / 6);
        }
    }

    [Theory]
    [MemberData(nameof(StoredSamples))]
    public Task StoredFiles(string name)
    {
        byte[] sample = File.ReadAllBytes(Outside.Checkout("tests/Unit/Stored/" + name));
        return Check(name, sample, (path, job) => StoreFile.Read<object>(path, "an object", job), Rounds / 12);
    }

    [NeedsTheory("gzip", "bzip2", "xz", "zstd")]
    [InlineData("gzip", "a.gz")]
    [InlineData("bzip2", "a.bz2")]
    [InlineData("xz", "a.xz")]
    [InlineData("zstd", "a.zst")]
    public Task Archives(string program, string name)
    {
        Outside.Run(program, "-1", Folder.Write("a", Arpa));
        return Check(name, File.ReadAllBytes(Folder[name]), (path, job) => _ = InputFile.ReadLines(path, null, job).Count(), Rounds / 2);
    }

    [Fact]
    public void HeadersThatClaimBillionsAreRefusedByWhatFollows()
    {
        var job = new Job { MemoryLimit = 64 << 20 };
        string model = Folder.Write("a.arpa", Arpa.Replace("2=3", "2=900000000000")), lattice = Folder.Write("a.slf", Slf.Replace("N=4 L=4", "N=2000000000 L=2000000000"));
        Assert.Contains("900000000000", Assert.Throws<LmAdaptException>(() => ModelFile.Read(model, job)).Message.Replace(",", ""));
        Assert.Contains("2000000000", Assert.Throws<LmAdaptException>(() => LatticeFile.Read(lattice, LatticeReadOptions.Default, job)).Message.Replace(",", ""));
    }

    [Fact]
    public void OrderAndNestingAreBounded()
    {
        string header = "\\data\\\n" + string.Concat(Enumerable.Range(1, 101).Select(order => $"ngram {order}=1\n"));
        Assert.Contains("100", Assert.Throws<LmAdaptException>(() => ModelFile.Read(Folder.Write("a.arpa", header), Job)).Message);
        Assert.Equal(1, Refusal(Folder.Write("a.json", new string('[', 100_000))).Line);
    }

    private static void ReadNormalized(string path, Job job) => Corpus.FromFiles([path], new() { Normalize = true, SpellNumbers = true, SplitCharacters = true }).Read(job);

    private async Task Check(string name, byte[] sample, Action<string, Job> read, int rounds)
    {
        var job = new Job { Threads = 1 };
        read(Folder.Write(name, sample), job);
        var crashes = new Dictionary<string, string>();
        int seed = 0;
        Task search = Task.Run(() =>
        {
            for (; seed < rounds; seed++)
            {
                string path = Folder.Write(name, Mutator.Mutate(sample, new(seed)));
                if (Record.Exception(() => read(path, job)) is { } crash and not LmAdaptException) crashes[crash.StackTrace ?? ""] = $"Seed {seed}: {crash}";
            }
        });
        for (int before = -1; await Task.WhenAny(search, Task.Delay(TimeSpan.FromSeconds(45))) != search; before = seed) Assert.True(seed != before, $"Seed {seed} hangs.");
        await search;
        Assert.True(crashes.Count == 0, string.Join("\n", crashes.Values));
    }
}
