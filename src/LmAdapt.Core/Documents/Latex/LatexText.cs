using System.Text;
using System.Text.RegularExpressions;

namespace LmAdapt.Text;

/// <summary>Turns LaTeX source into paragraphs.</summary>
internal sealed class LatexText(LatexSource source)
{
    private const string Break = "\\par{}";

    private readonly LatexMacros macros = new(source);
    private readonly StringBuilder text = new();
    private readonly StringBuilder asides = new();
    private readonly StringBuilder titles = new();
    private bool isInPreamble = source.Holds("\\begin{document}");
    private int tables;
    private long line = 1;

    public List<TextLine> Paragraphs { get; } = [];

    /// <summary>The files that the body asks for.</summary>
    public List<string> Included { get; } = [];

    public void Read()
    {
        do
        {
            for (char next; (next = source.Take()) != LatexSource.End;) ReadCharacter(next);
            EndParagraph();
        }
        while (source.Peek() != LatexSource.End);
    }

    private void ReadCharacter(char next)
    {
        if (text.Length == 0) line = source.Line;
        switch (next)
        {
            case '\\':
                ReadCommand(source.TakeName());
                break;
            case '$':
                bool isDisplayed = source.Take('$');
                string formula = source.TakeUntil(isDisplayed ? "$$" : "$", stopsAtParagraph: true);
                text.Append(isDisplayed ? " " : LatexMath.Speak(formula));
                break;
            case '\n':
                source.SkipSpaces();
                if (source.Peek() == '\n') EndParagraph();
                else if (text.Length > 0) text.Append(' ');
                break;
            case '&':
                EndParagraph();
                break;
            case '}' when source.Peek() == '{':
                text.Append(' ');
                break;
            case '-' when source.Take('-'):
                text.Append(source.Take('-') ? " — " : "–");
                break;
            case '`' or '\'' when source.Take(next):
                text.Append('"');
                break;
            case '`':
                text.Append('‘');
                break;
            case not ('{' or '}'):
                text.Append(next == '~' ? ' ' : next);
                break;
        }
    }

    private void ReadCommand(string name)
    {
        if (macros.TryDefine(name) || TryReadKnown(name) || macros.TryExpand(name) || TryReadCharacters(name)) return;
        if (!char.IsLetter(name[0])) return;

        // What remains of any other command is its options, or the length that TeX's own take.
        SkipOptions();
        if (name is "vskip" or "hskip" or "kern" || source.Peek() == '=') SkipLength();
    }

    private bool TryReadKnown(string name)
    {
        if (name == "begin") Begin(source.TakeArgument());
        else if (name == "end") End(source.TakeArgument());
        else if (name is "input" or "include" or "subfile") Include();
        else if (name == "iffalse") source.TakeVerbatim("\\fi");
        else if (name == "ExplSyntaxOn") source.TakeVerbatim("\\ExplSyntaxOff");
        else if (name is "verb" or "lstinline") ReadInlineCode();
        else if (name is "url" or "href" && source.Take('{')) source.TakeVerbatim("}");
        else if (name == "[") source.TakeUntil("\\]", stopsAtParagraph: true);
        else if (name == "(") text.Append(LatexMath.Speak(source.TakeUntil("\\)", stopsAtParagraph: true)));
        else if (name == "ensuremath") text.Append(LatexMath.Speak(source.TakeArgument()));
        else if (name is "\\" or "newline") BreakLine();
        else if (LatexCommands.Settings.TryGetValue(name, out int count)) SkipArguments(count);
        else if (LatexCommands.Headings.Contains(name)) ReadHeading();
        else if (LatexCommands.Asides.Contains(name)) ReadAside();
        else if (LatexCommands.Breaks.Contains(name)) BreakParagraph(name);
        else return false;
        return true;
    }

    private bool TryReadCharacters(string name)
    {
        if (LatexCommands.Accents.TryGetValue(name, out char mark))
        {
            string letter = source.TakeArgument().Trim('\\', '{', '}', ' ');
            if (letter.Length > 0) text.Append(char.IsLetter(letter[0]) && letter.Length == 1 ? (letter + mark).Normalize() : letter);
        }
        else if (LatexCommands.Symbols.TryGetValue(name, out string? symbol))
        {
            // A space after \ss only ends the name. After \LaTeX it does so too, but the author meant a space.
            if (symbol.Length == 1 && char.IsLetter(symbol[0])) source.SkipSpaces();
            text.Append(symbol);
        }
        else if (name is " " or "," or ";" or ":" or "\n" or "quad" or "qquad" or "hfill" or "linebreak")
        {
            text.Append(' ');
        }
        else
        {
            return false;
        }

        return true;
    }

    private void Begin(string environment)
    {
        if (LatexCommands.Unspoken.Contains(environment.TrimEnd('*')))
        {
            source.TakeVerbatim($"\\end{{{environment}}}");
            text.Append(' ');
            return;
        }

        EndParagraph();
        if (environment == "document" && isInPreamble) LeavePreamble();
        if (environment.Contains("tab")) tables++;
        SkipArguments(LatexCommands.EnvironmentSettings.GetValueOrDefault(environment));

        // The titles of a frame or a block.
        var headings = new StringBuilder();
        while (source.Peek() == '{') headings.Append(source.TakeArgument()).Append(Break);
        if (headings.Length > 0) source.PutBack(headings.ToString());
    }

    private void End(string environment)
    {
        if (environment.Contains("tab")) tables--;
        if (environment == "document") source.TakeVerbatim(LatexSource.End.ToString());
        EndParagraph();
    }

    private void LeavePreamble()
    {
        isInPreamble = false;
        source.PutBack(" " + titles);
    }

    private void Include()
    {
        source.SkipSpaces();
        string name = source.Peek() == '{' ? source.TakeArgument() : source.TakeUntil("\n");
        if (!isInPreamble) Included.Add(name);
    }

    private void ReadInlineCode()
    {
        SkipOptions();
        char open = source.TakeRaw();
        text.Append(source.TakeVerbatim(open == '{' ? "}" : open.ToString()));
    }

    private void BreakLine()
    {
        SkipOptions();
        if (tables > 0) EndParagraph();
        else text.Append(' ');
    }

    private void BreakParagraph(string name)
    {
        EndParagraph();
        if (name != "item") return;
        source.TakeOptional('<', ">");
        source.SkipSpaces();
        if (source.TakeOptional() is { } label) source.PutBack(label + " ");
    }

    private void ReadHeading()
    {
        source.SkipSpaces();
        SkipOptions();
        string heading = Break + source.TakeArgument() + Break;
        if (isInPreamble) titles.Append(heading);
        else source.PutBack(heading);
    }

    private void ReadAside()
    {
        SkipOptions();
        asides.Append(source.TakeArgument()).Append(Break);
    }

    private void SkipOptions()
    {
        source.Take('*');
        string? option;
        do option = source.TakeOptional('<', ">") ?? source.TakeOptional();
        while (option is not null);
    }

    private void SkipArguments(int count)
    {
        SkipOptions();
        for (int taken = 0; taken < count; taken++)
        {
            source.TakeOptional('(', ")");
            source.TakeArgument();
            if (taken + 1 < count) SkipOptions();
        }
    }

    private void SkipLength()
    {
        source.SkipSpaces();
        while (source.Peek() is '=' or '-' or '.' || char.IsLetterOrDigit(source.Peek())) source.Take();
    }

    private void EndParagraph()
    {
        // A citation that was left out leaves a space before its stop.
        string paragraph = Regex.Replace(Text.Paragraphs.Tidy(text.ToString()), " (?=[.,;]( |$))", "");
        if (!isInPreamble && paragraph.Any(char.IsLetterOrDigit)) Paragraphs.Add(new(line, paragraph));
        text.Clear();
        if (asides.Length > 0 && !isInPreamble) source.PutBack(asides.ToString());
        asides.Clear();
    }
}
