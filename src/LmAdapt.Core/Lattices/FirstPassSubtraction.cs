using LmAdapt.Formats;
using LmAdapt.Models;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Takes the first pass's model out of a lattice's LM scores, which gives <see cref="Lattice.Remainders"/>. Nodes are split by that
/// model's history, so the remainders are right over each path, wherever on it the decoder put the scores.
/// </summary>
internal sealed class FirstPassSubtraction
{
    private readonly Lattice lattice;
    private readonly LanguageModel model;
    private readonly string path;
    private readonly LatticeBuilder builder;
    private readonly HistoryStates histories;

    // A new node is an old node and a history. The table numbers them as the builder does.
    private readonly PairTable nodes = new();
    private readonly List<int>?[] historiesAt;

    // For each word of the lattice: its id in the model, and its id in the builder, which has none for a silence.
    private readonly int[] modelIds;
    private readonly int[] newIds;

    public FirstPassSubtraction(Lattice lattice, LanguageModel model, string path, LatticeReadOptions options)
    {
        this.lattice = lattice;
        this.model = model;
        this.path = path;
        builder = new LatticeBuilder(path, options.Ignore);
        histories = new HistoryStates(model);
        historiesAt = new List<int>?[lattice.NodeCount];
        modelIds = lattice.MapTo(model.Vocabulary);
        newIds = [.. Enumerable.Range(0, lattice.Vocabulary.Size).Select(word => builder.Word(lattice.Vocabulary[word]))];
    }

    public Lattice Apply(Job job)
    {
        if (!lattice.HasLmScores)
        {
            throw new LmAdaptException(
                "NoLmScores", "The file has no LM scores to take a model out of. Leave out -FirstPassModel.", path);
        }

        int start = Reach(0, histories.Start);
        long linkCount = 0;
        foreach (LatticeLink link in lattice.Links)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            foreach (int history in historiesAt[link.From]!) Follow(link, history);
            linkCount += historiesAt[link.From]!.Count;
            if (linkCount <= ExpandedLattice.MostArcs) continue;
            throw new LmAdaptException(
                "LatticeTooLarge", $"The lattice {lattice.Id} has too many histories. Make it smaller with Kaldi's lattice-prune.", path);
        }

        int last = lattice.NodeCount - 1;
        int end = builder.AddNode(lattice.Times[last]);
        foreach (int history in historiesAt[last]!)
        {
            var ending = new LatticeLink(nodes.Intern(last, history), end, LatticeLink.NoWord, 0, 0);
            builder.AddSubtractedLink(ending, (float)-histories.Finish(history));
        }

        return builder.Build(lattice.Id, start, end, lattice.Header);
    }

    private int Reach(int node, int history)
    {
        int known = nodes.Count;
        int number = nodes.Intern(node, history);
        if (number < known) return number;
        (historiesAt[node] ??= []).Add(history);
        return builder.AddNode(lattice.Times[node]);
    }

    private void Follow(LatticeLink link, int history)
    {
        int from = nodes.Intern(link.From, history);
        int word = link.IsWord ? newIds[link.Word] : LatticeLink.NoWord;
        double subtracted = 0;
        if (link.IsWord && WasScored(link.Word))
        {
            (int next, double score) = histories.Step(history, modelIds[link.Word]);
            history = next;

            // A silence keeps what the first pass charged for it, since the new model will not score it.
            if (word != LatticeLink.NoWord) subtracted = score;
        }

        LatticeLink split = link with { From = from, To = Reach(link.To, history), Word = word };
        builder.AddSubtractedLink(split, (float)(link.Language - subtracted));
    }

    // A decoder says only words of its model, and silences that its lexicon put in.
    private bool WasScored(int word)
    {
        if (modelIds[word] != Vocabulary.Unknown) return true;
        if (newIds[word] == LatticeLink.NoWord) return false;
        string spelling = lattice.Vocabulary[word];
        if (!model.Vocabulary.IsClosed && WordLabels.UnknownWords.Contains(spelling)) return true;
        throw new LmAdaptException(
            "WrongFirstPassModel",
            $"The lattice {lattice.Id} has the word '{spelling}', which {model.Name} lacks, so that model did not make it. "
            + "Give the model and the words.txt of the decoder's graph. If the word is a noise, name it with -Ignore.",
            path);
    }
}
