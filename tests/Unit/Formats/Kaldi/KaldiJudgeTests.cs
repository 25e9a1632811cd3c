using LmAdapt.Formats;
using LmAdapt.Models;

namespace LmAdapt.Tests.Formats.Kaldi;

/// <summary>
/// Kaldi's programs and libvosk judge our files. Tone 4 is beans, bees, hives or peas, as the language model likes.
/// </summary>
public sealed class KaldiJudgeTests(Judges judges) : KaldiSamples, IClassFixture<Judges>
{
    [KaldiFact(NeedsVosk = true)]
    public void VoskChangesItsAnswerWhenOurFilesDo()
    {
        foreach (string layout in (string[])["small", "const", "big"])
        {
            ModelFile.WriteLike(Folder[layout + "-same"], ModelFile.Read(judges[layout], Job), judges[layout], Job);
            ModelFile.WriteLike(Folder[layout + "-peas"], Peas(), judges[layout], Job);
            string[] heard = Judges.Hear("1 2 4", judges[layout], Folder[layout + "-same"], Folder[layout + "-peas"]);
            Assert.Equal(["we plant beans", "we plant beans", "we plant peas"], heard);
        }
    }

    [KaldiFact]
    public void KaldiCompilesAndDecodesWithOurGrammar()
    {
        ModelFile.WriteLike(Folder["lang"], Peas(), judges["lang"], Job);
        Folder.Write("scores.txt", Judges.Scores([1, 2, 4], [1, 3, 4, 5]));
        string heard = Judges.Run(Folder, $"""
            compile-graph --read-disambig-syms='{judges["disambig.int"]}' '{judges["tree"]}' '{judges["mono.mdl"]}' lang/L_disambig.fst lang/G.fst HCLG.fst
            latgen-faster-mapped --word-symbol-table=lang/words.txt '{judges["mono.mdl"]}' HCLG.fst ark,t:scores.txt ark:lattices
            grep ^talk errors.log
            """);
        Assert.Equal(["talk-1 we plant peas", "talk-2 we keep bees today"], heard.Split('\n').Select(line => line.Trim()));

        // The first number is the most by which a state falls short of probability 1. The second counts back-off paths twice.
        Assert.Equal(0, Judges.Numbers(Judges.Run(Folder, "fstisstochastic lang/G.fst || true"))[0], 1e-5);
    }

    [KaldiFact]
    public void KaldiScoresWithOurConstArpaAsWeDo()
    {
        BackoffModel model = Toy.WithGaps(3);
        ModelFile.Write(Folder["G.carpa"], model, ModelFormat.KaldiConstArpa, Job);
        SymbolTable words = SymbolTable.ReadText(Folder["words.txt"], Job);
        WriteWithFarChildren(model, words, Folder["far.carpa"]);
        Toy.AssertSameScores(model, ModelFile.Read(Folder["far.carpa"], Job), 1e-5);

        string[][] sentences = [.. Toy.Lines(seed: 9, sentences: 30, words: 5).Select(line => line.Split(' '))];
        Folder.Write("lattices.txt", string.Concat(sentences.Select((sentence, index) =>
            $"u{index}\n{string.Concat(sentence.Select((word, at) => $"{at} {at + 1} {words.LabelOf(word)} 0,0,\n"))}{sentence.Length}\n\n")));
        foreach (string file in (string[])["G.carpa", "far.carpa"])
        {
            double[] costs = Judges.Numbers(Judges.Run(Folder, $"""
                lattice-lmrescore-const-arpa ark,t:lattices.txt {file} ark:- | nbest-to-linear ark:- ark:/dev/null ark:/dev/null ark,t:- | cut -d' ' -f2
                """));
            Assert.Equal(sentences.Select(sentence => Cost(model, sentence)), costs, (a, b) => Math.Abs(a - b) < 1e-3);
        }
    }

    [KaldiFact]
    public void KaldisGrammarsOfPrunedModelsAreReadAndOursAreEquivalent()
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            BackoffModel model = Toy.WithGaps(seed);
            ModelFile.Write(Folder["ours.fst"], model, ModelFormat.KaldiFst, Job);
            using (FileStream arpa = File.Create(Folder["gaps.arpa"])) ArpaWriter.Write(model, arpa, Job);
            ModelFile.Write(Folder["filled.arpa"], model, ModelFormat.Arpa, Job);
            Judges.Run(Folder, """
                arpa2fst --disambig-symbol='#0' --read-symbol-table=words.txt gaps.arpa gaps.fst
                arpa2fst --read-symbol-table=words.txt gaps.arpa markers.fst
                fstconvert --fst_type=const --fst_align gaps.fst aligned.fst
                arpa2fst --disambig-symbol='#0' --read-symbol-table=words.txt filled.arpa | fstproject --project_type=output > a.fst
                fstproject --project_type=output ours.fst > b.fst
                fstequivalent --random --npath=50 --delta=0.001 a.fst b.fst
                """);
            foreach (string file in (string[])["gaps.fst", "markers.fst", "aligned.fst"])
            {
                Toy.AssertSameScores(model, ModelFile.Read(Folder[file], Job), 1e-5);
            }
        }
    }

    [KaldiFact]
    public void OpenFstMakesOurCompactGrammarFromOurPlainOne()
    {
        foreach (BackoffModel model in (BackoffModel[])[Toy.WithGaps(5), Toy.Model(6, order: 5, words: 5)])
        {
            ModelFile.Write(Folder["G.fst"], model, ModelFormat.KaldiFst, Job);
            Judges.Run(Folder, "fstproject --project_type=output G.fst | fstarcsort | fstconvert --fst_type=ngram > theirs.fst");
            ModelFile.WriteLike(Folder["ours.fst"], model, Folder["theirs.fst"], Job);
            Assert.Equal(File.ReadAllBytes(Folder["theirs.fst"]), File.ReadAllBytes(Folder["ours.fst"]));
        }
    }

    [KaldiFact]
    public void GraphsAndLexiconsAreNotTakenForModels()
    {
        foreach (string file in (string[])["big/graph/HCLG.fst", "small/graph/HCLr.fst", "lang/L_disambig.fst"])
        {
            Assert.Equal("NotNGramFst", Refusal(judges[file]).Id);
        }
    }

    internal static double Cost(LanguageModel model, string[] sentence)
    {
        string[] tokens = ["<s>", .. sentence, "</s>"];
        return -Math.Log(10) * Enumerable.Range(1, tokens.Length - 1).Sum(at => model.GetLog10Probability(tokens[at], [.. tokens.Take(at)]));
    }

    // Only files of several gigabytes need the table of far children, unless links are kept short.
    private void WriteWithFarChildren(BackoffModel model, SymbolTable words, string path)
    {
        var header = new ConstArpaHeader(words.LabelOf("<s>"), words.LabelOf("</s>"), SymbolTable.NoLabel, model.Order);
        using var states = new ConstArpaWriter(WordLabels.Fit(model, words.Words, path, Job), header, Job) { LongestDistance = 20 };
        using var writer = new BinaryWriter(File.Create(path));
        states.Write(writer);
    }
}
