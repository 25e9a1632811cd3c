using System.Globalization;
using LmAdapt.Formats;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>The weight of an arc or a final state. Costs are negated natural logarithms.</summary>
internal readonly record struct KaldiWeight(float Graph, float Acoustic, int Frames)
{
    public bool IsImpossible => float.IsPositiveInfinity(Graph) || float.IsPositiveInfinity(Acoustic);

    public bool IsSound => IsImpossible || (double.IsFinite(Graph) && double.IsFinite(Acoustic));
}

/// <summary>
/// Makes lattices from the arcs of one of Kaldi's archives, an utterance at a time, for its text and its binary reader.
/// </summary>
internal sealed class KaldiArchive(string path, LatticeReadOptions options, Job job)
{
    // Kaldi's scripts store acoustic costs so that this weight of the graph is the usual one.
    private const double UsualLmFactor = 10;
    private const double UsualFrameShift = 0.01;

    // Stands for the one state that all final states lead to.
    private const int End = -1;
    private const string NoWord = "<eps>";

    private readonly List<Arc> arcs = [];
    private readonly HashSet<int> listedStates = [];
    private SymbolTable? words = options.Words;

    /// <param name="word">A label, or the word itself where <c>int2sym.pl</c> has put it in.</param>
    public void AddArc(int from, int to, string word, KaldiWeight weight, long line)
    {
        listedStates.Add(from);
        if (!weight.IsImpossible) arcs.Add(new Arc(from, to, word, weight, line));
    }

    public void AddFinal(int state, KaldiWeight weight, long line) => AddArc(state, End, NoWord, weight, line);

    /// <summary>The lattice of the arcs so far, which are then forgotten. Where the decoder found no path, it has no words.</summary>
    public Lattice Finish(string id, int start)
    {
        if (arcs.Count == 0)
        {
            job.Warn($"{path}: The lattice {id} is empty, so its transcript will be too.");
            AddFinal(start, default, 0);
        }

        RequireWhole();
        LatticeBuilder builder = LatticeBuilder.ForFile(path, options);
        Dictionary<int, int> frames = CountFrames(start);
        var nodes = new Dictionary<int, int>();
        bool hasLabels = arcs.All(arc => arc.To == End || IsLabel(arc.Word, out _));
        double unit = options.LogBase is { } logBase ? Math.Log(logBase) : 1;
        foreach (Arc arc in arcs)
        {
            int word = builder.Word(hasLabels && arc.To != End ? WordOf(arc) : arc.Word);
            var link = new LatticeLink(Node(arc.From), Node(arc.To), word, (float)(-unit * arc.Weight.Graph), -unit * arc.Weight.Acoustic);
            builder.AddLink(link, arc.Line);
        }

        arcs.Clear();
        listedStates.Clear();
        var header = new LatticeHeader(UsualLmFactor, null, HasLmScores: true)
        {
            HasGraphScores = true,
            HasRoughTimes = options.FrameShift is null,
        };

        return builder.Build(id, Node(start), Node(End), header);

        int Node(int state)
        {
            if (nodes.TryGetValue(state, out int node)) return node;
            node = builder.AddNode(frames.GetValueOrDefault(state) * (options.FrameShift ?? UsualFrameShift));
            nodes.Add(state, node);
            return node;
        }
    }

    private static bool IsLabel(string word, out int label) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out label);

    // Kaldi lists every state, so one that is only led to shows that the rest is missing.
    private void RequireWhole()
    {
        foreach (Arc arc in arcs.Where(arc => arc.To != End && !listedStates.Contains(arc.To)))
        {
            string message = FormattableString.Invariant($"State {arc.To} is missing. The file may be cut short: write it again.");
            throw new LmAdaptException("DanglingLink", message, path, arc.Line);
        }
    }

    // All paths to a state take equally many frames.
    private Dictionary<int, int> CountFrames(int start)
    {
        ILookup<int, Arc> leaving = arcs.ToLookup(arc => arc.From);
        var frames = new Dictionary<int, int> { [start] = 0 };
        var pending = new Queue<int>([start]);
        while (pending.Count > 0)
        {
            foreach (Arc arc in leaving[pending.Dequeue()])
            {
                if (frames.TryAdd(arc.To, frames[arc.From] + arc.Weight.Frames)) pending.Enqueue(arc.To);
            }
        }

        return frames;
    }

    private string WordOf(Arc arc)
    {
        if (!IsLabel(arc.Word, out int label) || label == SymbolTable.Epsilon) return NoWord;
        words ??= WordsBeside();
        if (words.WordOf(label) is { } word && word != SymbolTable.BackoffSymbol) return word;
        throw new LmAdaptException(
            "WrongVocabulary",
            $"The word list {words.Path} has no word with the number {arc.Word}. Give the words.txt of the decoder's graph as -Vocabulary "
            + "to Import-Lattice.",
            path,
            arc.Line);
    }

    private SymbolTable WordsBeside()
    {
        const string Cure = "Give the words.txt of the decoder's graph as -Vocabulary to Import-Lattice.";
        SymbolTable beside = WordLists.Near(path, job)
            ?? throw new LmAdaptException("VocabularyNeeded", $"The lattices hold only the numbers of their words. {Cure}", path);
        Guess.Aloud(job, beside.Path, "The lattices' words were taken from this list, which lies beside them.", $"If that is wrong: {Cure}");
        return beside;
    }

    private readonly record struct Arc(int From, int To, string Word, KaldiWeight Weight, long Line);
}
