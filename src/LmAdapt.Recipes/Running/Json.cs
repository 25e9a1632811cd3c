using LmAdapt.Text;

namespace LmAdapt.Recipes;

/// <summary>A recipe's values as indented JSON. The same value always gives the same text, so it can be hashed.</summary>
internal static class Json
{
    public static string Of(object? value) => JsonText.Json.FormatIndented(Plain(value));

    private static object? Plain(object? value) => value switch
    {
        Map map => map.With(Plain),
        List<object?> list => list.ConvertAll(Plain),
        double number when !double.IsFinite(number) => Values.Text(number),
        long or double or bool => new JsonLiteral(Values.Text(value)),
        string or Given => Values.Text(value),
        _ => null,
    };
}
