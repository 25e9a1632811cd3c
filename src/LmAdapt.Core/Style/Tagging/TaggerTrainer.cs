using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Style;

internal sealed record TaggerOptions
{
    public static TaggerOptions Default { get; } = new();

    public TagSet TagSet { get; init; }

    public TextForm Form { get; init; } = TextForm.Both;

    public int Iterations { get; init; } = 6;

    public int Seed { get; init; }
}

/// <summary>Trains a left-to-right averaged perceptron (Collins, 2002), with a margin, on the tags that it predicts itself.</summary>
internal sealed class TaggerTrainer
{
    // The right tag must win by as much as one mistake would move it.
    private const int Margin = TagFeatures.Count;

    // A word seen n times is shown as unseen with the chance Dropout / (Dropout + n), which teaches the features that unseen words rely on.
    private const double Dropout = 0.5;

    // An averaged weight below this seldom decides anything, and most weights are.
    private const float LeastWeight = 0.5f;

    private readonly Dictionary<ulong, TagWeight[]> rows = [];
    private readonly Dictionary<ulong, long[]> timedUpdates = [];
    private readonly Perceptron current;
    private readonly float[] scores;
    private long time;

    private TaggerTrainer(int tagCount) => (current, scores) = (new(rows), new float[tagCount]);

    public static PosTagger Train(Corpus corpus, TaggerOptions options, Job job)
    {
        TextForm[] forms = options.Form.Each();
        IReadOnlyList<TaggedWord>[] sentences = [.. TaggedText.ReadSentences(corpus, options.TagSet, job)
            .SelectMany(sentence => forms.Select(form => sentence.In(form).Words)).Where(words => words.Count > 0)];
        if (sentences.Length == 0) throw CorpusReader.Empty(corpus.Sources?[0].Path);
        TaggedWord[] all = [.. sentences.SelectMany(words => words)];
        Vocabulary tags = TagsOf(all);
        var tagIds = tags.GetWords().Skip(Vocabulary.FirstWord).Select((tag, id) => (tag, id)).ToDictionary(pair => pair.tag, pair => pair.id);
        var usualTags = new Dictionary<ulong, ulong>();
        Dictionary<string, WordType> types = TypesOf(all, forms.Length, usualTags, job);
        Example[] examples = [.. sentences.Select(words => new Example([.. words.Select(word => types[word.Word])], [.. words.Select(word => tagIds[word.Tag])]))];
        var trainer = new TaggerTrainer(tagIds.Count);
        var random = new SeededRandom(options.Seed);
        for (int pass = 0; pass < options.Iterations; pass++)
        {
            random.Shuffle<Example>(examples);
            for (int i = 0; i < examples.Length; i++)
            {
                if (i % 64 == 0) job.Progress("Training the tagger", (pass + ((double)i / examples.Length)) / options.Iterations);
                trainer.Learn([.. examples[i].Words.Select(word => random.NextDouble() < word.Dropout ? word.Traits.AsUnseen() : word.Traits)], examples[i].Tags);
            }
        }

        return new(corpus.Name, options.TagSet, tags, usualTags, trainer.Average());
    }

    private static Vocabulary TagsOf(TaggedWord[] words)
    {
        string[] names = [.. words.Select(word => word.Tag).Distinct()];
        var tags = Vocabulary.Of(names);
        return tags.Size == names.Length + Vocabulary.FirstWord ? tags
            : throw new LmAdaptException("ReservedTag", "A tag is spelled like one of the markers <s>, </s> and <unk>. Rename it.");
    }

    // Fills in the usual tags of each word seen three times or more: those that it has one time in ten.
    private static Dictionary<string, WordType> TypesOf(TaggedWord[] words, int copies, Dictionary<ulong, ulong> usualTags, Job job)
    {
        var types = new Dictionary<string, WordType>();
        foreach (IGrouping<ulong, IGrouping<string, TaggedWord>> spellings in words.GroupBy(word => word.Word).GroupBy(uses => WordTraits.Of(uses.Key, usualTags).Lower))
        {
            job.Progress("Listing words");
            string[] tags = [.. spellings.SelectMany(uses => uses).Select(word => word.Tag)];
            IEnumerable<string> usual = tags.GroupBy(tag => tag).Where(uses => uses.Count() * 10 >= tags.Length).Select(uses => uses.Key);
            if (tags.Length >= 3 * copies) usualTags[spellings.Key] = WordTraits.Hash(string.Join(" ", usual.OrderBy(tag => tag, StringComparer.Ordinal)).AsSpan());
            double dropout = Dropout / (Dropout + ((double)tags.Length / copies));
            foreach (IGrouping<string, TaggedWord> uses in spellings) types[uses.Key] = new(WordTraits.Of(uses.Key, usualTags), dropout);
        }

        return types;
    }

    [MethodImpl(Hot.Loop)]
    private void Learn(WordTraits[] words, int[] truth)
    {
        Span<ulong> features = stackalloc ulong[TagFeatures.Count];
        var guesses = new int[words.Length];
        ulong register = TagFeatures.Register(words);
        for (int at = 0; at < words.Length; at++, time++)
        {
            TagFeatures.Extract(words, guesses, at, register, features);
            current.Score(features, scores);
            guesses[at] = Perceptron.Best(scores);
            scores[truth[at]] -= Margin;
            int rival = Perceptron.Best(scores);
            if (rival == truth[at]) continue;
            foreach (ulong feature in features)
            {
                Update(feature, truth[at], 1);
                Update(feature, rival, -1);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Update(ulong feature, int tag, int change)
    {
        (TagWeight[] row, long[] timed) = rows.TryGetValue(feature, out TagWeight[]? known) ? (known, timedUpdates[feature]) : ([], []);
        int at = 0;
        while (at < row.Length && row[at].Tag != tag) at++;
        if (at == row.Length) (rows[feature], timedUpdates[feature]) = (row, timed) = ([.. row, new(tag, 0)], [.. timed, 0]);
        row[at] = new(tag, row[at].Weight + change);
        timed[at] += change * time;
    }

    // An update at time t was in force for (T − t) of T steps, so the mean weight is the last one less Σ change·t / T.
    private Perceptron Average() => new(rows
        .Select(row => (Feature: row.Key, Cells: row.Value
            .Zip(timedUpdates[row.Key], (cell, timed) => cell with { Weight = (float)(cell.Weight - ((double)timed / time)) })
            .Where(cell => Math.Abs(cell.Weight) >= LeastWeight).ToArray()))
        .Where(row => row.Cells.Length > 0).ToDictionary(row => row.Feature, row => row.Cells));

    private sealed record WordType(WordTraits Traits, double Dropout);

    private sealed record Example(WordType[] Words, int[] Tags);
}
