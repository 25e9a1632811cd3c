using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>Compares a lattice with what was said. Words are compared as word error rate compares them by default.</summary>
internal sealed class LatticeReference
{
    private readonly Lattice lattice;
    private readonly int[] said;

    // Each word of the lattice as the scored words that it stands for: usually one.
    private readonly int[][] scored;

    public LatticeReference(Transcript reference, Lattice lattice)
    {
        var ids = new Dictionary<string, int>();
        this.lattice = lattice;
        said = Ids(Words(reference, lattice));
        scored = [.. Enumerable.Range(0, lattice.Vocabulary.Size).Select(word => Ids([lattice.Vocabulary[word]]))];

        int[] Ids(IReadOnlyList<string> words) => [.. ScoringOptions.Default.Prepare(words).Select(IdOf)];

        int IdOf(string word)
        {
            ids.TryAdd(word, ids.Count);
            return ids[word];
        }
    }

    public int WordCount => said.Length;

    public static IReadOnlyList<string> Words(Transcript reference, Lattice lattice) =>
        reference.Find(lattice.Id)?.Words ?? throw new LmAdaptException(
            "MissingUtterance",
            $"The reference {reference.Name} has no utterance '{lattice.Id}'. A lattice's id is its file's name, or its name in "
            + "Kaldi's archive: add the utterance, or leave the lattice out.");

    public long Errors(int[] path) =>
        ErrorCounts.Of(Aligner.Align(said, [.. path.SelectMany(link => scored[lattice.Links[link].Word])])).Errors;

    /// <summary>The least edit distance between the reference and any path.</summary>
    [MethodImpl(Hot.Loop)]
    public int OracleErrors(Job job)
    {
        // rows[node][j]: the fewest errors of a path to the node against the first j words.
        var rows = new int[]?[lattice.NodeCount];
        rows[0] = [.. Enumerable.Range(0, said.Length + 1)];
        foreach (LatticeLink link in lattice.Links)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (link.From > 0) rows[link.From - 1] = null;
            int[] row = rows[link.From]!;
            foreach (int word in link.IsWord ? scored[link.Word] : []) row = Advance(row, word);
            int[] target = rows[link.To] ??= [.. row];
            for (int j = 0; j < row.Length; j++) target[j] = Math.Min(target[j], row[j]);
        }

        return rows[^1]![said.Length];
    }

    [MethodImpl(Hot.Loop)]
    private int[] Advance(int[] row, int word)
    {
        var next = new int[row.Length];
        next[0] = row[0] + 1;
        for (int j = 1; j < row.Length; j++)
        {
            int paired = row[j - 1] + (said[j - 1] == word ? 0 : 1);
            int unpaired = Math.Min(row[j], next[j - 1]) + 1;
            next[j] = Math.Min(paired, unpaired);
        }

        return next;
    }
}
