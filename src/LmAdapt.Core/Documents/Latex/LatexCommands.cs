namespace LmAdapt.Text;

/// <summary>
/// What the common commands and environments do with their arguments. Any other command vanishes, and its arguments stay as
/// text.
/// </summary>
internal static class LatexCommands
{
    /// <summary>The number of leading arguments that are no text.</summary>
    public static readonly Dictionary<string, int> Settings = Counted(
        (1, "label ref eqref pageref autoref cref Cref nameref cite citep citet citealp citealt citeauthor citeyear "
            + "parencite textcite autocite footcite newcite shortcite nocite bibitem index url nolinkurl href hyperlink "
            + "hypertarget email includegraphics includepdf includesvg lstinputlisting verbatiminput bibliography "
            + "bibliographystyle addbibresource printbibliography documentclass usepackage usetheme usecolortheme "
            + "usefonttheme usetikzlibrary tikz tikzset hypersetup lstset pagestyle thispagestyle pagenumbering geometry "
            + "graphicspath color textcolor colorbox cellcolor rowcolor pagecolor vspace hspace phantom hphantom vphantom "
            + "parbox raisebox scalebox rotatebox column cline cmidrule linespread selectlanguage foreignlanguage "
            + "captionsetup theoremstyle stepcounter newcounter newlength fontfamily setbeamercovered setbeamertemplate "
            + "addvspace date pdsetup affiliation ead shorttitle shortauthors"),
        (2, "setlength addtolength setcounter addtocounter rule resizebox multicolumn multirow fontsize fcolorbox "
            + "newtheorem setbeamercolor setbeamerfont DeclareMathOperator inputminted markboth"),
        (3, "definecolor specialrule addcontentsline newenvironment renewenvironment"));

    /// <summary>The number of arguments after <c>\begin{name}</c> that are no text.</summary>
    public static readonly Dictionary<string, int> EnvironmentSettings = Counted(
        (1, "tabular longtable minipage column multicols subfigure subtable thebibliography spacing otherlanguage "
            + "adjustbox"),
        (2, "tabular* tabularx tabulary wrapfigure wraptable list"));

    /// <summary>Commands whose argument is a paragraph of its own.</summary>
    public static readonly HashSet<string> Headings = Set(
        "title subtitle author institute part chapter section subsection subsubsection paragraph subparagraph "
        + "frametitle framesubtitle keywords");

    /// <summary>Commands whose argument would interrupt the sentence, and so follows its paragraph.</summary>
    public static readonly HashSet<string> Asides = Set("footnote footnotetext thanks marginpar caption note");

    /// <summary>Commands that end a paragraph.</summary>
    public static readonly HashSet<string> Breaks = Set("par item and hline toprule midrule bottomrule newpage clearpage maketitle");

    /// <summary>Environments that hold formulas, drawings, listings or references.</summary>
    public static readonly HashSet<string> Unspoken = Set(
        "equation align alignat flalign gather multline eqnarray displaymath math tikzpicture pgfpicture picture "
        + "pspicture tikzcd forest dependency verbatim Verbatim semiverbatim lstlisting minted algorithmic comment "
        + "filecontents thebibliography CCSXML");

    /// <summary>The combining mark that each accent stands for.</summary>
    public static readonly Dictionary<string, char> Accents = "`'^~=u.\"rHvdck"
        .Zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030A\u030B\u030C\u0323\u0327\u0328", (name, mark) => (name, mark))
        .ToDictionary(accent => accent.name.ToString(), accent => accent.mark);

    /// <summary>Commands that stand for characters.</summary>
    public static readonly Dictionary<string, string> Symbols =
        ("ss=ß o=ø O=Ø l=ł L=Ł ae=æ AE=Æ oe=œ OE=Œ aa=å AA=Å i=ı j=j LaTeX=LaTeX LaTeXe=LaTeX TeX=TeX BibTeX=BibTeX "
            + "dots=… ldots=… textendash=– textemdash=— textquotesingle=' textquoteright=’ textunderscore=_ slash=/ euro=€ "
            + "pounds=£ S=§ &=& %=% $=$ #=# _=_")
        .Split(' ')
        .Select(pair => pair.Split('='))
        .ToDictionary(pair => pair[0], pair => pair[1]);

    private static HashSet<string> Set(string names) => [.. names.Split(' ')];

    private static Dictionary<string, int> Counted(params (int Count, string Names)[] groups) => groups
        .SelectMany(group => group.Names.Split(' ').Select(name => (name, group.Count)))
        .ToDictionary(command => command.name, command => command.Count);
}
