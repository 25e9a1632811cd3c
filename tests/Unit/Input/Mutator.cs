using System.Text;
using System.Text.RegularExpressions;

namespace LmAdapt.Tests.Input;

/// <summary>Damages a file as disks, editors and faulty programs do.</summary>
internal static class Mutator
{
    // Latin-1 maps bytes to characters one for one, so that binary files pass through strings unharmed.
    private static readonly Encoding Bytes = Encoding.GetEncoding(28591);

    private static readonly string[] Numbers =
        ["0", "-1", "1", "2147483647", "2147483648", "9000000000", "99999999999999999999999", "1e308", "-1e999", "1e-400", "NaN", "inf", "-inf", ".", "", "0x10", "1,5", "\u00D9\u00A3"];

    private static readonly string[] Marks =
        ["\n", "\n\n", "\r", "\t", " ", "\0", "\u00FF", "\u00C2\u00A0", "<s>", "</s>", "<unk>", "\\", "\"", "'", "(", ")", "[", "]", "{", "}", "<", ">", "=", ":", "-", "#", "*", "&", "/", "${", "-->", "null"];

    public static byte[] Mutate(byte[] original, SeededRandom random)
    {
        string text = Bytes.GetString(original);
        for (int count = 1 + random.Next(3); count > 0 && text.Length > 0; count--) text = Once(text, random);
        return Bytes.GetBytes(text);
    }

    private static string Once(string text, SeededRandom random)
    {
        int at = random.Next(text.Length);
        return random.Next(11) switch
        {
            0 => text.Remove(at),
            1 => text.Remove(at, Math.Min(text.Length - at, 1 + random.Next(8))),
            2 => text.Remove(at, 1).Insert(at, ((char)(text[at] ^ (1 << random.Next(8)))).ToString()),
            3 => text.Insert(at, Pick(Marks)),
            4 or 5 => Replace(@"-?[0-9]+(\.[0-9]+)?", _ => Pick(Numbers)),
            6 => Replace(@"[^ \t\n]+", _ => Pick(Marks)),
            7 => Replace(@"[^ \t\n]+", Pick),
            8 => Replace(".*\n", _ => ""),
            9 => Replace(".*\n", lines => Pick(lines) + Pick(lines)),
            _ => text.Insert(at, string.Concat(Enumerable.Repeat(Pick(Marks), 300))),
        };

        string Pick(string[] items) => items[random.Next(items.Length)];

        string Replace(string pattern, Func<string[], string> replacement)
        {
            Match[] matches = [.. Regex.Matches(text, pattern).Cast<Match>()];
            if (matches.Length == 0) return text;
            Match chosen = matches[random.Next(matches.Length)];
            return text.Remove(chosen.Index, chosen.Length).Insert(chosen.Index, replacement([.. matches.Select(match => match.Value)]));
        }
    }
}
