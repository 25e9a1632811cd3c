using System.Runtime.CompilerServices;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// How likely a spelling is for a word outside the vocabulary: a Witten-Bell model of bytes, counted once in each word of the
/// vocabulary. A state is the last few bytes, the latest lowest. ASCII letters count as lower case.
/// </summary>
internal sealed class SpellingModel
{
    public const int Start = 0;

    /// <summary>The byte that ends a word.</summary>
    public const byte End = 0;

    private const int HistoryBytes = 3;
    private const int MostWords = 50_000;

    // What a byte that no word has is taken to be worth.
    private const double UnseenByte = 1.0 / 64;

    private static readonly ConditionalWeakTable<Vocabulary, SpellingModel> Known = new();

    private readonly Dictionary<long, int> counts = [];
    private readonly Dictionary<int, (int Total, int Distinct)> histories = [];

    [MethodImpl(Hot.Loop)]
    private SpellingModel(Vocabulary vocabulary)
    {
        Case = LetterCases.Of(Sample(vocabulary).Select(word => vocabulary[word]));
        var longest = new Dictionary<long, int>();
        foreach (int word in Sample(vocabulary))
        {
            ReadOnlySpan<byte> spelling = vocabulary.Spelling(word);
            for (int at = 0, state = Start; at <= spelling.Length; at++)
            {
                byte next = at < spelling.Length ? spelling[at] : End;
                long key = Key(state, next);
                longest[key] = longest.GetValueOrDefault(key) + 1;
                state = After(state, next);
            }
        }

        foreach ((long key, int count) in longest)
        {
            for (int length = 0; length <= HistoryBytes; length++) Add(History((int)(key >> 8), length), (byte)key, count);
        }
    }

    public LetterCase Case { get; }

    public static SpellingModel Of(Vocabulary vocabulary) => Known.GetValue(vocabulary, words => new(words));

    public static int After(int state, byte next) => ((state << 8) | Fold(next)) & ((1 << (8 * HistoryBytes)) - 1);

    [MethodImpl(Hot.Loop)]
    public double Probability(int state, byte next)
    {
        double probability = UnseenByte;
        for (int length = 0; length <= HistoryBytes; length++)
        {
            int history = History(state, length);
            if (!histories.TryGetValue(history, out (int Total, int Distinct) seen)) break;
            counts.TryGetValue(Key(history, next), out int count);
            probability = (count + (seen.Distinct * probability)) / (seen.Total + seen.Distinct);
        }

        return probability;
    }

    public double Probability(int state, byte[] character)
    {
        double probability = 1;
        foreach (byte next in character)
        {
            probability *= Probability(state, next);
            state = After(state, next);
        }

        return probability;
    }

    // Words from all over a vocabulary, enough to show how it spells.
    private static IEnumerable<int> Sample(Vocabulary vocabulary)
    {
        int stride = 1 + (vocabulary.Size / MostWords);
        for (int word = Vocabulary.FirstWord; word < vocabulary.Size; word += stride) yield return word;
    }

    private static byte Fold(byte value) => value is >= (byte)'A' and <= (byte)'Z' ? (byte)(value + 'a' - 'A') : value;

    private static long Key(int history, byte next) => ((long)history << 8) | Fold(next);

    // A state's latest bytes, under a bit that tells their number.
    private static int History(int state, int length) => (1 << (8 * length)) | (state & ((1 << (8 * length)) - 1));

    private void Add(int history, byte next, int count)
    {
        counts.TryGetValue(Key(history, next), out int before);
        counts[Key(history, next)] = before + count;
        histories.TryGetValue(history, out (int Total, int Distinct) seen);
        histories[history] = (seen.Total + count, seen.Distinct + (before == 0 ? 1 : 0));
    }
}
