using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>The commands that a document defines. They matter because authors put the names of things in them.</summary>
internal sealed class LatexMacros(LatexSource source)
{
    private readonly Dictionary<string, Macro> macros = [];

    /// <summary>Takes the definition that follows this command, if it is one that defines.</summary>
    public bool TryDefine(string command)
    {
        bool isPrimitive = command is "def" or "gdef" or "edef" or "xdef";
        if (!isPrimitive && command is not ("newcommand" or "renewcommand" or "providecommand" or "DeclareRobustCommand")) return false;
        source.Take('*');
        string name = source.TakeArgument().Trim().TrimStart('\\');
        source.SkipSpaces();
        Macro macro = isPrimitive ? TakePrimitive() : TakeCommand();

        // A command that calls itself, or one of TeX's own, needs TeX's conditions to come to an end.
        bool isPlain = !Regex.IsMatch(macro.Body, $@"@|\\(if|csname|expandafter|{Regex.Escape(name)}(?![A-Za-z]))");
        if (isPlain) macros[name] = macro;
        return true;
    }

    /// <summary>Replaces the command and its arguments by what it stands for, if the document has defined it.</summary>
    public bool TryExpand(string command)
    {
        if (!macros.TryGetValue(command, out Macro? macro)) return false;
        var arguments = new List<string>();
        if (macro.Default is not null) arguments.Add(source.TakeOptional() ?? macro.Default);
        while (arguments.Count < macro.Arguments) arguments.Add(source.TakeArgument());

        // The braces keep a command at the end from running into the letters that follow.
        source.PutBack(Regex.Replace(macro.Body, "#([1-9])", use => arguments.ElementAtOrDefault(use.Value[1] - '1') ?? "")
            + (Regex.IsMatch(macro.Body, @"\\[A-Za-z]+$") && char.IsLetter(source.Peek()) ? "{}" : ""));
        return true;
    }

    private Macro TakePrimitive()
    {
        int arguments = source.TakeVerbatim("{").Count(unit => unit == '#');
        return new(Math.Min(arguments, 9), null, source.TakeUntil("}"));
    }

    private Macro TakeCommand()
    {
        int arguments = source.TakeOptional()?.Trim() is [>= '1' and <= '9' and var digit] ? digit - '0' : 0;
        string? firstByDefault = source.TakeOptional();
        return new(arguments, firstByDefault, source.TakeArgument());
    }

    private sealed record Macro(int Arguments, string? Default, string Body);
}
