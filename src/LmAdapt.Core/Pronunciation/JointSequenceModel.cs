using System.Globalization;
using LmAdapt.Estimation;
using LmAdapt.Models;
using LmAdapt.Storage;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Two n-gram models of graphones, one reading words from their start and one from their end. Each sees what the other cannot,
/// such as the "e" that lengthens an earlier vowel, so their mean is right more often than either.
/// </summary>
internal sealed class JointSequenceModel
{
    private const int Order = 8;

    // Sorted by letter. The graphone at index i is the word with the id FirstWord + i in both models.
    private readonly Graphone[] graphones;
    private readonly Dictionary<char, int[]> idsOfLetter;

    private JointSequenceModel(Graphone[] graphones, BackoffModel forward, BackoffModel backward)
    {
        this.graphones = graphones;
        Forward = forward;
        Backward = backward;
        idsOfLetter = Enumerable.Range(Vocabulary.FirstWord, graphones.Length)
            .GroupBy(id => graphones[id - Vocabulary.FirstWord].Letter)
            .ToDictionary(letter => letter.Key, letter => letter.ToArray());
    }

    public BackoffModel Forward { get; }

    public BackoffModel Backward { get; }

    /// <summary>Null if no word can be aligned with its phones.</summary>
    public static JointSequenceModel? Learn(IReadOnlyList<(string Letters, string[] Phones)> words, Job job)
    {
        List<Graphone[]> aligned = words.Count == 0 ? [] : GraphoneAligner.Align(words, job);
        if (aligned.Count == 0) return null;

        Graphone[] graphones = [.. aligned.SelectMany(word => word).Distinct()
            .OrderBy(graphone => graphone.Letter).ThenBy(graphone => graphone.Phones, StringComparer.Ordinal)];

        // Numbers of equal length sort as a vocabulary sorts its words.
        Dictionary<Graphone, string> names = Enumerable.Range(0, graphones.Length)
            .ToDictionary(index => graphones[index], index => index.ToString("D7", CultureInfo.InvariantCulture));
        return new(graphones, Estimate(aligned), Estimate(aligned.Select(word => Enumerable.Reverse(word))));

        BackoffModel Estimate(IEnumerable<IEnumerable<Graphone>> sequences)
        {
            Corpus corpus = Corpus.FromLines(sequences.Select(sequence => string.Join(" ", sequence.Select(graphone => names[graphone]))));
            return Estimator.Estimate(corpus, new() { Order = Order }, job.Quiet());
        }
    }

    public static JointSequenceModel Read(StoreReader reader)
    {
        BackoffModel forward = reader.ReadObject<BackoffModel>();
        BackoffModel backward = reader.ReadObject<BackoffModel>();
        reader.Require(forward.Vocabulary.Size == backward.Vocabulary.Size);
        var graphones = new Graphone[forward.Vocabulary.Size - Vocabulary.FirstWord];
        for (int i = 0; i < graphones.Length; i++) graphones[i] = new((char)reader.ReadUInt16(), reader.ReadString());
        return new(graphones, forward, backward);
    }

    public void Write(StoreWriter writer)
    {
        writer.WriteObject(Forward);
        writer.WriteObject(Backward);
        foreach (Graphone graphone in graphones)
        {
            writer.Write((ushort)graphone.Letter);
            writer.Write(graphone.Phones);
        }
    }

    public bool Has(char letter) => idsOfLetter.ContainsKey(letter);

    /// <summary>The ids of the letter's graphones, which are consecutive.</summary>
    public int[] IdsOf(char letter) => idsOfLetter[letter];

    public string PhonesOf(IEnumerable<int> ids) =>
        string.Join(" ", ids.Select(id => graphones[id - Vocabulary.FirstWord].Phones).Where(phones => phones.Length > 0));
}
