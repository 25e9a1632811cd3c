using System.Globalization;
using System.Text;

namespace LmAdapt.Recipes;

/// <summary>Writes a recipe's values as indented JSON. The same value always gives the same text, so it can be hashed.</summary>
internal static class Json
{
    public static string Of(object? value) => Append(new(), value, "\n").ToString();

    private static StringBuilder Append(StringBuilder json, object? value, string line) => value switch
    {
        Map map => AppendAll(json, "{}", map, line, (entry, inner) => Append(Quote(json, entry.Key).Append(": "), entry.Value, inner)),
        List<object?> list => AppendAll(json, "[]", list, line, (item, inner) => Append(json, item, inner)),
        double number when !double.IsFinite(number) => Quote(json, Values.Text(number)),
        long or double or bool => json.Append(Values.Text(value)),
        string or Given => Quote(json, Values.Text(value)),
        _ => json.Append("null"),
    };

    private static StringBuilder AppendAll<T>(StringBuilder json, string brackets, List<T> items, string line, Action<T, string> append)
    {
        json.Append(brackets[0]);
        for (int i = 0; i < items.Count; i++)
        {
            json.Append(i > 0 ? "," : "").Append(line).Append("  ");
            append(items[i], line + "  ");
        }

        return json.Append(items.Count > 0 ? line : "").Append(brackets[1]);
    }

    private static StringBuilder Quote(StringBuilder json, string text)
    {
        json.Append('"');
        foreach (char letter in text)
        {
            if (letter is '"' or '\\') json.Append('\\').Append(letter);
            else if (letter < ' ' || char.IsSurrogate(letter)) json.Append("\\u").Append(((int)letter).ToString("x4", CultureInfo.InvariantCulture));
            else json.Append(letter);
        }

        return json.Append('"');
    }
}
