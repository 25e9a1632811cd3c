using System.Text;

namespace LmAdapt.Recipes;

/// <summary>
/// Reads <c>${name.property[index] | function ?? fallback}</c> in a value. That is the whole language: all else, <c>$(...)</c> included,
/// is text, and what a reference gives is never read again. <c>$${</c> stands for <c>${</c>.
/// </summary>
internal sealed class Template
{
    private readonly string text;
    private readonly Scope scope;
    private int at, depth;

    private Template(string text, Scope scope) => (this.text, this.scope) = (text, scope);

    public static object? Evaluate(YamlNode node, Scope scope) => RecipeFault.At(node, () => Values.Bounded(Read(node, scope)));

    public static bool IsName(string name) => name.Length > 0 && char.IsLetter(name[0]) && name.All(IsNamePart);

    private static object? Read(YamlNode node, Scope scope) => node switch
    {
        { Items: { } items } => items.Select(item => Evaluate(item, scope)).ToList(),
        { Entries: { } entries } => Map.Of(entries, entry => entry.Name, entry => Evaluate(entry.Value, scope)),
        _ when node.Text!.Contains("${", StringComparison.Ordinal) => new Template(node.Text!, scope).ReadAll(),
        _ => node.IsPlain ? Values.Parse(node.Text!) : node.Text,
    };

    private static bool IsNamePart(char letter) => char.IsLetterOrDigit(letter) || letter is '_' or '-';

    private static object Join(object?[] pieces)
    {
        if (pieces.Any(piece => piece is null || Values.IsAbsent(piece))) return Values.Absent;
        string joined = string.Concat(pieces.Select(Values.Text));
        if (joined.Length > RecipeLimits.TextLength)
        {
            throw RecipeLimits.Exceeded($"This text grows past {RecipeLimits.TextLength} characters. Put it in a file.");
        }

        return pieces[0] is Given given ? given with { Text = joined } : joined;
    }

    private static object? Fallback(object? first, object? second) => first is null || Values.IsAbsent(first) ? second
        : Deferred.Apply(Deferred.IsIn(first) ? [first, second] : [first], known => known[0] is null || Values.IsAbsent(known[0]) ? known.Last() : known[0]);

    private object? ReadAll()
    {
        var pieces = new List<object?>();
        var literal = new StringBuilder();
        while (at < text.Length)
        {
            if (Take("$${"))
            {
                literal.Append("${");
            }
            else if (Take("${"))
            {
                if (literal.Length > 0) pieces.Add(literal.ToString());
                literal.Clear();
                pieces.Add(ReadExpression("}"));
            }
            else
            {
                literal.Append(text[at++]);
            }
        }

        if (literal.Length > 0) pieces.Add(literal.ToString());
        return pieces.Count == 1 ? pieces[0] : pieces.Any(piece => piece is null || piece == Values.Absent) ? Values.Absent : Deferred.Apply(pieces, Join);
    }

    private object? ReadExpression(string close)
    {
        if (++depth > RecipeLimits.Depth) throw RecipeLimits.Exceeded("This reference is nested too deeply. Name its parts.");
        object? value = ReadTerm();
        while (TakeSymbol("??")) value = Fallback(value, ReadTerm());
        depth--;
        return TakeSymbol(close) ? value : throw Malformed();
    }

    private object? ReadTerm()
    {
        object? value = TakeSymbol("'") ? ReadQuoted() : Named(ReadName());
        while (true)
        {
            if (Take(".")) value = Members.Get(value, ReadName());
            else if (Take("[")) value = Members.At(value, ReadExpression("]"));
            else if (TakeSymbol("|")) value = Reducers.Apply(ReadName(), value);
            else return value;
        }
    }

    private object? Named(string name) => Values.Parse(name) is var literal and (null or long or bool) ? literal : scope.Find(name);

    private string ReadQuoted()
    {
        int start = at, end = text.IndexOf('\'', at);
        at = end >= 0 ? end + 1 : throw Malformed();
        return text.Substring(start, end - start);
    }

    private string ReadName()
    {
        TakeSymbol("");
        int start = at;
        while (at < text.Length && IsNamePart(text[at])) at++;
        return at > start ? text.Substring(start, at - start) : throw Malformed();
    }

    private bool TakeSymbol(string symbol)
    {
        while (at < text.Length && text[at] == ' ') at++;
        return Take(symbol);
    }

    private bool Take(string symbol)
    {
        bool found = string.CompareOrdinal(text, at, symbol, 0, symbol.Length) == 0;
        if (found) at += symbol.Length;
        return found;
    }

    private RecipeFault Malformed() => new(
        "InvalidReference", $"The reference in '{text}' cannot be read at character {at + 1}. Write ${{name}} or ${{name.Property}}, or $${{ for a plain ${{.");
}
