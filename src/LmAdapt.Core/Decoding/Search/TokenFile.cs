using System.Globalization;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Reads an acoustic model's tokens, in the order of its scores: a token a line, with or without its id; a JSON list; or a JSON
/// object of tokens and ids, alone or inside a tokenizer's or an alphabet's file; or a SentencePiece model.
/// </summary>
internal static class TokenFile
{
    private static readonly string[] Containers = ["labels", "model", "vocab", "vocabulary", "tokens", "token_list"];

    public static string[] Read(string path, Job job)
    {
        using FileStream file = InputPath.OpenRead(path);
        using var content = new FileContent(file, path, job);
        if (SentencePieceFile.Recognizes(content.FirstBytes)) return SentencePieceFile.ReadPieces(content.ReadWhole(), path);

        List<TextLine> lines = [.. TextBlock.Lines(content.ReadBlocks(new(null, null) { Verbatim = true }))];
        while (lines.Count > 0 && lines[lines.Count - 1].Text.Length == 0) lines.RemoveAt(lines.Count - 1);
        string text = string.Join("\n", lines.Select(line => line.Text));
        string[] tokens = IsJson(text) ? FromJson(JsonText.Json.Parse(text, path, 1), path) : FromLines(lines, path);
        return tokens.Length >= 2 ? tokens : throw Bad("The file holds fewer than two tokens.", path);
    }

    // A list of lines may start with a token such as [PAD], or with a bracket.
    private static bool IsJson(string text)
    {
        string start = new([.. text.Where(letter => !char.IsWhiteSpace(letter)).Take(3)]);
        bool opens = start.StartsWith("[\"", StringComparison.Ordinal) || start.StartsWith("{\"", StringComparison.Ordinal);
        return opens || start == "[[\"";
    }

    private static string[] FromJson(object? value, string path)
    {
        switch (value)
        {
            case List<object?> list when list.All(item => item is string or List<object?> { Count: > 0 }):
                // A unigram tokenizer lists each piece with its score.
                return [.. list.Select(item => item as string ?? ((List<object?>)item!)[0] as string ?? "")];
            case JsonObject ids when ids.Count > 0 && ids.Values.All(id => id is double):
                return InOrder([.. ids.Select(pair => new Entry(pair.Key, (long)(double)pair.Value!, 0))], path);
            case JsonObject names when names.Count > 0 && names.All(pair => pair.Value is string && Id(pair.Key) is not null):
                return InOrder([.. names.Select(pair => new Entry((string)pair.Value!, Id(pair.Key)!.Value, 0))], path);
            case JsonObject outer when outer.First<object>(Containers) is { } inner:
                return FromJson(inner, path);
            default:
                throw Bad("The JSON is neither a list of tokens nor an object of tokens and their ids.", path);
        }
    }

    private static string[] FromLines(List<TextLine> lines, string path)
    {
        Entry?[] entries = [.. lines.Select(WithId)];
        if (entries.Count(entry => entry is not null) <= lines.Count / 2)
        {
            // SentencePiece's .vocab file has a score after a tab.
            return [.. lines.Select(line => line.Text.IndexOf('\t') is > 0 and int tab ? line.Text.Substring(0, tab) : line.Text)];
        }

        int odd = Array.IndexOf(entries, null);
        if (odd >= 0) throw Bad("This line lacks the id that the others end with.", path, lines[odd].Number);
        return InOrder([.. entries.OfType<Entry>()], path);
    }

    private static Entry? WithId(TextLine line)
    {
        string text = line.Text.TrimEnd();
        int gap = text.LastIndexOfAny([' ', '\t']);
        if (gap < 0 || Id(text.Substring(gap + 1)) is not { } id) return null;
        string token = text.Substring(0, gap).Trim(' ', '\t');
        return new(token.Length == 0 ? " " : token, id, line.Number);
    }

    private static long? Id(string text) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long id) ? id : null;

    private static string[] InOrder(Entry[] entries, string path)
    {
        Entry[] sorted = [.. entries.OrderBy(entry => entry.Id)];
        for (int id = 0; id < sorted.Length; id++)
        {
            if (sorted[id].Id == id) continue;
            string fault = FormattableString.Invariant($"'{sorted[id].Token}' has the id {sorted[id].Id} where {id} is due.");
            throw Bad($"The ids must run from 0 without a gap or a repeat, but {fault}", path, sorted[id].Line);
        }

        return [.. sorted.Select(entry => entry.Token)];
    }

    public static LmAdaptException Bad(string fault, string path, long line = 0) =>
        new("BadTokens", $"{fault} Give the tokens.txt or vocab.json that came with the acoustic model.", path, line);

    private sealed record Entry(string Token, long Id, long Line);
}
