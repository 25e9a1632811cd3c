using System.Text.RegularExpressions;
using LmAdapt.Text;

namespace LmAdapt.Formats;

/// <summary>
/// An acoustic model's labels in the order of its scores, spelt as pyctcdecode's <c>alphabet.json</c> has them.
/// </summary>
internal sealed record CtcAlphabet(IReadOnlyList<string> Labels, bool IsPieces)
{
    public const string FileName = "alphabet.json";

    private const string Blank = "", WordGap = " ", WordStart = "\u2581", Continuation = "##";
    private const string UnknownLetter = "\u2047", UnknownPiece = WordStart + UnknownLetter + WordStart;
    private const int Examples = 5;

    private static readonly Regex Special = new(@"^[<\[](.+)[>\]]$");

    /// <summary>
    /// Reads an <c>alphabet.json</c>, or a tokenizer's <c>vocab.json</c> with the <c>added_tokens.json</c> beside it.
    /// </summary>
    public static CtcAlphabet Read(string path, Job job)
    {
        JsonObject members = ReadObject(path, job);
        if (members.First<List<object?>>("labels") is { } labels)
        {
            return new([.. labels.OfType<string>()], members.First<bool>("is_bpe"));
        }

        string added = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, "added_tokens.json");
        foreach ((string token, object? id) in File.Exists(added) ? ReadObject(added, job) : []) members[token] = id;
        string[] tokens = [.. members.OrderBy(member => member.Value as double?).Select(member => member.Key)];
        bool isNumbered = tokens.Length > 0
            && tokens.Select((token, id) => members[token] as double? == id).All(isInPlace => isInPlace);
        return isNumbered ? OfTokens(tokens) : throw NotLabels(path);
    }

    public void Write(string folder, Job job) => AtomicFile.WriteText(Path.Combine(folder, FileName), job, writer =>
    {
        // pyctcdecode reads this file in the system's encoding, and ASCII is the same in all of them.
        string json = JsonText.Json.Format(new JsonObject { ["labels"] = Labels, ["is_bpe"] = IsPieces });
        writer.WriteLine(Regex.Replace(json, @"[^\x00-\x7F]", character => $"\\u{(int)character.Value[0]:x4}"));
    });

    /// <summary>
    /// Names the words that the decoder can never write, as when a model is in lower case and the labels are in upper.
    /// </summary>
    public void WarnOfUnspellable(Vocabulary vocabulary, string path, Job job)
    {
        var letters = new HashSet<char>(Labels.Where(label => !Special.IsMatch(label)).SelectMany(label => label));
        string[] words = [.. vocabulary.GetWords().Where(word => !Special.IsMatch(word) && !word.All(letters.Contains))];
        if (words.Length == 0) return;
        job.Warn($"{path}: The acoustic model's labels cannot spell {words.Length} of the model's {vocabulary.Count} "
            + "words, such as "
            + $"{string.Join(", ", words.Take(Examples))}. The decoder will never write those. If they matter, "
            + "spell the text as the labels do.");
    }

    private static CtcAlphabet OfTokens(string[] tokens)
    {
        bool marksContinuations = tokens.Any(token => token.StartsWith(Continuation, StringComparison.Ordinal));
        bool isPieces = marksContinuations || tokens.Any(token => token.StartsWith(WordStart, StringComparison.Ordinal));
        List<string> labels = [.. tokens.Select(token => Label(token, isPieces, marksContinuations))];
        if (!isPieces)
        {
            StandIn(labels, "|", WordGap);
            StandIn(labels, "_", Blank);
        }

        if (!labels.Contains(Blank)) labels.Add(Blank);
        return new(labels, isPieces);
    }

    private static string Label(string token, bool isPieces, bool marksContinuations)
    {
        string special = Special.Match(token).Groups[1].Value.ToUpperInvariant();
        if (special == "PAD") return Blank;
        if (special == "UNK") return isPieces ? UnknownPiece : UnknownLetter;
        if (!marksContinuations || special.Length > 0 || token is Blank or WordStart) return token;
        return token.StartsWith(Continuation, StringComparison.Ordinal)
            ? token.Substring(Continuation.Length)
            : WordStart + token;
    }

    // Where a label is missing, its usual stand-in is taken for it.
    private static void StandIn(List<string> labels, string standIn, string label)
    {
        if (!labels.Contains(label) && labels.IndexOf(standIn) is >= 0 and int place) labels[place] = label;
    }

    private static JsonObject ReadObject(string path, Job job)
    {
        string text = string.Join("\n", InputFile.ReadLines(path, null, job).Select(line => line.Text));
        if (!text.TrimStart().StartsWith("{", StringComparison.Ordinal)) throw NotLabels(path);
        return JsonText.Json.Parse(text, path, 1) as JsonObject ?? throw NotLabels(path);
    }

    private static LmAdaptException NotLabels(string path) => new(
        "WrongVocabulary",
        "This does not number an acoustic model's labels from 0 up. Give that model's vocab.json or alphabet.json.",
        path);
}
