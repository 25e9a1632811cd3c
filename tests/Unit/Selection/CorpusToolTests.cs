using LmAdapt.Selection;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Tests.Selection;

public sealed class CorpusToolTests : IDisposable
{
    private const string Written = "No. No! The bees fly.\nHoney is sweet.\n\nThe Café shuts. No?\n";

    private readonly TempFolder folder = new();
    private readonly Job job = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void StoredCorpusKeepsEverythingWithoutItsFiles()
    {
        Corpus corpus = Pick(Read(), 4, 1, 3, 3);
        CorpusSentence[] before = Sentences(corpus);
        Assert.Equal(["The Café shuts.", "No!", "Honey is sweet.", "Honey is sweet."], before.Select(sentence => sentence.Text));
        StoreFile.Write(folder["once.bin"], corpus, job);
        File.Delete(folder["notes.txt"]);
        Corpus restored = Restore(StoreFile.Read<Corpus>(folder["once.bin"], "a corpus", job));
        Assert.Equal(before, Sentences(restored));
        Assert.False(restored.Read(job).Vocabulary.Contains("bees"));
    }

    [Fact]
    public void StoredSamplesOpen()
    {
        Corpus corpus = StoreFile.Read<Corpus>(Outside.Checkout("tests/Unit/Stored/corpus-v1.bin"), "a corpus", job);
        Assert.Equal([new("Honey is sweet.", -2, 0.5, "notes", 2, "notes")], Sentences(corpus));
        SelectedCorpus chosen = StoreFile.Read<SelectedCorpus>(Outside.Checkout("tests/Unit/Stored/selected-corpus-v1.bin"), "a corpus", job);
        Assert.Equal(Sentences(corpus), Sentences(chosen));
        Assert.Equal(("Bleu", 0.5, new SelectionPoint(0.5, 3, 12.5, 9, true)), (chosen.Method, chosen.Fraction, chosen.Curve.Single()));
    }

    [Fact]
    public void UnionOfStoredSelectionsHasEachSentenceOnceInItsDocument()
    {
        Corpus corpus = Read(), union = CorpusUnion.Of([Restore(Pick(corpus, 2, 3, 5)), Restore(Pick(corpus, 3, 4))], job);
        Assert.Equal(["The bees fly.", "Honey is sweet.", "No?", "The Café shuts."], Sentences(union).Select(sentence => sentence.Text));
        Assert.Equal(["notes.txt:1", "notes.txt:4"], union.Read(job).Documents.Select(document => document.Name));
        Assert.Equal(6, CorpusUnion.Of([corpus, corpus], job).Read(job).Count);
    }

    [Fact]
    public void ChangedSourceGivesTokensAndAWarning()
    {
        Corpus corpus = Pick(Read(), 2, 3);
        folder.Write("notes.txt", "Something else.\nHoney is sweet.\n");
        var warnings = new List<string>();
        Assert.Equal(["the bees fly", "Honey is sweet."], OriginalSpelling.Of(corpus.Read(job), new() { OnWarning = warnings.Add }));
        Assert.Contains("has changed", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(7)]
    public void SplitGivesEverySentenceToOnePart(int? seed)
    {
        var corpus = Corpus.FromLines(Enumerable.Range(0, 100).Select(i => $"word {i}"));
        int[][] parts = [.. CorpusSplit.Split(corpus, [0.7, 0.2], default, seed, job).Select(part => Sentences(part).Select(sentence => sentence.Line).ToArray())];
        Assert.Equal([70, 20, 10], parts.Select(part => part.Length));
        Assert.Equal(Enumerable.Range(1, 100), parts.SelectMany(part => part).OrderBy(line => line));
        Assert.Equal(seed is null, parts[0].Max() == 70);
    }

    private Corpus Read() => Corpus.FromFiles([folder.Write("notes.txt", Written)], new() { Normalize = true, Document = DocumentUnit.BlankLine });

    private Corpus Pick(Corpus corpus, params int[] sentences) =>
        new("part", corpus.Read(job).Select(sentences).WithWeights([.. sentences.Select(i => i / 4.0)], [.. sentences.Select(i => -1.0 * i)]));

    private Corpus Restore(Corpus corpus)
    {
        StoreFile.Write(folder["stored.bin"], corpus, job);
        return StoreFile.Read<Corpus>(folder["stored.bin"], "a corpus", job);
    }

    private CorpusSentence[] Sentences(Corpus corpus) => [.. CorpusOutput.Sentences(corpus.Read(job), original: true, job)];
}
