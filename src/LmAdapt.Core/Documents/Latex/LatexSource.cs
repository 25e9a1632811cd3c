using System.Text;

namespace LmAdapt.Text;

/// <summary>LaTeX source as TeX takes it in: without comments, and with a way to put text back in front, as a macro does.</summary>
internal sealed class LatexSource(string file, string path, Job job)
{
    /// <summary>What <see cref="Peek"/> gives after the last character.</summary>
    public const char End = '\uFFFF';

    // Macros may call themselves for ever, so what is put back is bounded.
    private readonly long mostPutBack = (1 << 20) + (20L * file.Length);

    /// <summary>What was put back, with its next character last.</summary>
    private readonly List<char> putBack = [];
    private long everPutBack;
    private int at;

    public long Line { get; private set; } = 1;

    /// <summary>Whether the file has this text anywhere outside a comment.</summary>
    public bool Holds(string text) => file.Split('\n').Any(line => line.Split('%')[0].Contains(text));

    public char Peek()
    {
        if (PeekRaw() != '%') return PeekRaw();

        // A comment takes its line's end and the next line's indent with it, unless that line is blank.
        while (PeekRaw() == '%')
        {
            while (PeekRaw() is not ('\n' or End)) TakeRaw();
            TakeRaw();
            while (PeekRaw() is ' ' or '\t') TakeRaw();
        }

        if (PeekRaw() == '\n') PutBack("\n");
        return PeekRaw();
    }

    public char Take()
    {
        Peek();
        return TakeRaw();
    }

    /// <summary>Takes the next character if it is this one.</summary>
    public bool Take(char wanted)
    {
        if (Peek() != wanted) return false;
        TakeRaw();
        return true;
    }

    /// <summary>The next character, even if it would start a comment.</summary>
    public char TakeRaw()
    {
        char next = PeekRaw();
        if (putBack.Count > 0)
        {
            putBack.RemoveAt(putBack.Count - 1);
        }
        else if (next != End || at < file.Length)
        {
            at++;
            if (next == '\n') Line++;
        }

        return next;
    }

    public void PutBack(string text)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        everPutBack += text.Length + 1;
        if (everPutBack > mostPutBack)
        {
            throw new LmAdaptException("ExpansionTooLarge", "A macro expands without end. Give the PDF that the file makes.", path, Line);
        }

        for (int index = text.Length - 1; index >= 0; index--) putBack.Add(text[index]);
    }

    /// <summary>The name after a backslash: letters, or one other character.</summary>
    public string TakeName()
    {
        if (!IsLetter(PeekRaw())) return TakeRaw().ToString();
        var name = new StringBuilder();
        while (IsLetter(PeekRaw())) name.Append(TakeRaw());
        return name.ToString();
    }

    public void SkipSpaces()
    {
        while (Peek() is ' ' or '\t') TakeRaw();
    }

    /// <summary>An argument without its braces, or else the next command or character.</summary>
    public string TakeArgument()
    {
        while (Peek() is ' ' or '\t' or '\n') TakeRaw();
        if (Take('{')) return TakeUntil("}");
        if (Take('\\')) return "\\" + TakeName();
        return Peek() is End or '}' ? "" : Take().ToString();
    }

    /// <summary>An argument between these marks, if one follows at once; otherwise null.</summary>
    public string? TakeOptional(char open = '[', string close = "]") => Take(open) ? TakeUntil(close, stopsAtParagraph: true) : null;

    /// <summary>The text up to a mark that stands outside braces, which is taken too.</summary>
    /// <param name="stopsAtParagraph">Whether a blank line ends the search, so that a missing mark loses no more than a paragraph.</param>
    public string TakeUntil(string mark, bool stopsAtParagraph = false)
    {
        var text = new StringBuilder();
        int depth = 0;
        for (char next; (next = Take()) != End;)
        {
            text.Append(next);
            if (next == '\\') text.Append(TakeRaw());
            bool isEscaped = next == '\\' && mark.Length == 1;
            if (depth <= 0 && !isEscaped && EndsWith(text, mark)) return text.ToString(0, text.Length - mark.Length);
            if (stopsAtParagraph && depth <= 0 && EndsWith(text, "\n\n")) break;

            // A percent sign in a web address starts no comment.
            if (next == '{' && (EndsWith(text, "\\url{") || EndsWith(text, "\\href{"))) text.Append(TakeVerbatim("}")).Append('}');
            else if (next == '{') depth++;
            if (next == '}') depth--;
        }

        return text.ToString();
    }

    /// <summary>The text up to a mark, in which no character is special.</summary>
    public string TakeVerbatim(string mark)
    {
        var text = new StringBuilder();
        while (!EndsWith(text, mark) && PeekRaw() != End) text.Append(TakeRaw());
        return EndsWith(text, mark) ? text.ToString(0, text.Length - mark.Length) : text.ToString();
    }

    private static bool IsLetter(char unit) => unit is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z');

    private static bool EndsWith(StringBuilder text, string mark)
    {
        if (text.Length < mark.Length) return false;
        for (int back = 1; back <= mark.Length; back++)
        {
            if (text[text.Length - back] != mark[mark.Length - back]) return false;
        }

        return true;
    }

    private char PeekRaw()
    {
        if (putBack.Count > 0) return putBack[putBack.Count - 1];
        return at < file.Length ? file[at] : End;
    }
}
