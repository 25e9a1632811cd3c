using System.Text;
using LmAdapt.Text;
using static LmAdapt.Tests.Input.Documents;

namespace LmAdapt.Tests.Input;

public sealed class DocumentTests : Reading
{
    private static readonly string[] Expected = ["Red fox runs.", "Blue owl sleeps."];

    /// <summary>The parts of the same two sentences in each format that is a zip archive.</summary>
    internal static Dictionary<string, (string Name, string Content)[]> Packages { get; } = new()
    {
        ["docx"] = Docx(WordParagraph(Expected[0]), WordParagraph(Expected[1])),
        ["pptx"] = Pptx((Shape(Expected[0]), Expected[1])),
        ["xlsx"] = Xlsx("id|text\n1|Red fox runs.\n2|Blue owl sleeps."),
        ["odt"] = OpenDocument("<text:p>Red fox<text:s/>runs. Blue owl sleeps.</text:p>"),
        ["epub"] = Epub("<p>Red fox runs.</p>", "<p>Blue owl&nbsp;sleeps.</p>"),
    };

    /// <summary>The same in the other formats.</summary>
    internal static Dictionary<string, byte[]> Files { get; } = new()
    {
        ["pdf"] = Pdf(string.Concat(Column(72, 200, "Red fox runs. Blue", "owl sleeps."))),
        ["md"] = Utf8("---\ntitle: x\n---\n# Red *fox* runs.\n\n```\ncode\n```\n- Blue [owl](a.html)\n  sleeps.\n"),
        ["tex"] = Utf8("\\documentclass{article}\n\\def\\who#1{#1 fox}\n\\begin{document}\n\\who{Red} runs. % note\nBlue \\emph{owl} sleeps.$$x$$\n\\end{document}\n"),
        ["ipynb"] = Utf8("""{"cells": [{"cell_type": "markdown", "source": ["Red **fox** runs.\n", "Blue owl sleeps."]}], "nbformat": 4}"""),
        ["csv"] = Utf8("id,text\n1,Red fox runs.\n2,\"Blue owl sleeps.\"\n"),
        ["tsv"] = Utf8("a.wav\tRed fox runs.\nb.wav\tBlue owl sleeps.\n"),
    };

    public static TheoryData<string> Extensions => [.. Packages.Keys, .. Files.Keys];

    [Theory]
    [MemberData(nameof(Extensions))]
    public void EveryDocumentIsReadByExtensionOrContent(string extension)
    {
        byte[] bytes = Files.TryGetValue(extension, out byte[]? file) ? file : Zip(Packages[extension]);
        Assert.Equal(Expected, Sentences(Folder.Write("a." + extension, bytes)));
        Assert.Equal(Expected, Sentences(Folder.Write($"B.{extension.ToUpperInvariant()}.gz", Gzip(bytes))));
        if (extension != "md") Assert.Equal(Expected, Sentences(Folder.Write("misnamed.txt", bytes)));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void EveryNameOfAFormatHasAReader()
    {
        string path = Folder.Write("a.txt", "red fox\n");
        foreach (TextFormat format in Enum.GetValues(typeof(TextFormat)))
        {
            Assert.True(Record.Exception(() => Sentences(path, new() { Format = format })) is null or LmAdaptException, format.ToString());
        }
    }

    [Fact]
    public void WordGivesWhatThePageShowsWithChangesAccepted()
    {
        string box = $"<w:txbxContent>{WordParagraph("In a box")}</w:txbxContent>";
        string body = "<w:p><w:r><w:t>A hi</w:t></w:r><w:del><w:r><w:delText>gone</w:delText></w:r></w:del><w:ins><w:r><w:t>ve</w:t><w:tab/></w:r></w:ins>"
            + $"<mc:AlternateContent><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback></mc:AlternateContent>"
            + "<w:moveFrom><w:r><w:t>moved</w:t></w:r></w:moveFrom><w:r><w:instrText>PAGE</w:instrText><w:t>is self</w:t><w:noBreakHyphen/>"
            + "<w:t>suf\u00AD\uFB01cient</w:t></w:r></w:p>";
        Assert.Equal(["A hive is self-sufficient", "In a box", "A note"], Read("a.docx", Docx(body, WordParagraph("A note"))));
    }

    [Fact]
    public void SlidesComeInTheOrderOfTheShowEachWithItsNotes()
    {
        string path = Folder.Write("a.pptx", Zip(Pptx(
            (Shape("Bees", "title") + Shape("Spring term", "ftr") + $"<p:grpSp>{Shape("In a group")}</p:grpSp>", "Welcome."),
            (Shape("Wasps") + Shape("2", "sldNum"), "Thank you."))));
        Assert.Equal(["Bees", "In a group", "Welcome.", "Wasps", "Thank you."], Sentences(path));
        Assert.Equal(2, Corpus.FromFiles([path], new() { Document = DocumentUnit.Line }).Read(Job).Documents.Count);
    }

    [Fact]
    public void OpenDocumentKeepsNotesApartAndDropsRemarks() => Assert.Equal(["A hive hums", "A note", "Spoken notes"], Read("a.odp", OpenDocument(
        "<draw:page><text:tracked-changes><text:p>gone</text:p></text:tracked-changes><text:p>A <text:span>hi</text:span>ve<text:note>"
        + "<text:note-citation>1</text:note-citation><text:p>A note</text:p></text:note><office:annotation><text:p>remark</text:p></office:annotation>"
        + " hums</text:p><draw:frame presentation:class='footer'><text:p>Spring term</text:p></draw:frame>"
        + "<presentation:notes><text:p>Spoken notes</text:p></presentation:notes></draw:page>")));

    [Theory]
    [InlineData("We use [Kubernetes](https://example.org) daily.", "We use Kubernetes daily.")]
    [InlineData("- [Helm][h]\n- [x] `kubectl` ![a logo](l.png)\n\n[h]: https://example.org", "Helm/kubectl")]
    [InlineData("| Tool | Use |\n|---|---|\n| Helm | R&amp;D<br>charts |", "Tool/Use/Helm/R&D/charts")]
    [InlineData("An $n$-gram[^1], <b>~~old~~</b>.\n\n$$\nx^2\n$$\n\n<div>Raw</div>\n\n[^1]: A note.", "An n-gram, old./Raw/A note.")]
    [InlineData("Red Hat\nOpenShift", "Red Hat/OpenShift")]
    public void MarkdownGivesWhatThePageShows(string markdown, string sentences) =>
        Assert.Equal(sentences.Split('/'), Sentences(Folder.Write("a.md", markdown)));

    [Theory]
    [InlineData(@"\newcommand{\sys}[1][Bee]{\textsc{#1Net}\xspace} \sys is \sys[Wasp].", "BeeNet is WaspNet.")]
    [InlineData(@"Caf\'e na\""{\i}ve Stra\ss e, 5\% \& \LaTeX\ too~\cite[p.~3]{key}.", "Café naïve Straße, 5% & LaTeX too.")]
    [InlineData(@"\section*{Bees}\label{s}They\footnote{See \url{a%b}.} fly \[x\] at $\alpha=2$.", "Bees/They fly at alpha 2./See.")]
    [InlineData("\\begin{frame}[t]{Title}\\begin{itemize}\\item<2-> One % no\n\\item[b)] Two\\end{itemize}\\end{frame}", "Title/One/b) Two")]
    [InlineData(@"\begin{tabular}{l|r}Hive & \textcolor{red}{Frames}\\ \hline Oak\end{tabular}\begin{verbatim}50% }\end{verbatim}End", "Hive/Frames/Oak/End")]
    [InlineData("\\title{Bees}\\setlength{\\x}{2pt}junk\\begin{document}One%\n  word\n%\n\nTwo\\end{document}junk", "Bees/Oneword/Two")]
    public void LatexGivesItsProse(string latex, string sentences) => Assert.Equal(sentences.Split('/'), Sentences(Folder.Write("a.tex", latex)));

    [Fact]
    public void ANotebookGivesProseAndTheNamesInItsCode() => Assert.Equal(["Counting bees", "hives read_csv path load them"], Sentences(Folder.Write("a.ipynb", """
        {"cells": [{"cell_type": "markdown", "source": "# Counting bees"},
          {"cell_type": "code", "source": ["hives = read_csv(path, 3)  # load them"], "outputs": [{"text": ["printed"]}]}], "nbformat": 4}
        """)));

    [Fact]
    public void NothingOutsideADocumentIsRead()
    {
        string secret = new Uri(Folder.Write("other.tex", "secret words")).AbsoluteUri;
        Assert.Equal(["Only this"], Sentences(Folder.Write("a.tex", @"Only this\input{other}")));
        Assert.Contains("'other'", Assert.Single(Warnings));

        (string Name, string Content)[] parts = Docx(WordParagraph("&outside;"));
        parts[1].Content = $"<!DOCTYPE d [<!ENTITY outside SYSTEM '{secret}'>]>{parts[1].Content}";
        Assert.Equal("DamagedDocument", Refusal(Folder.Write("a.docx", Zip(parts))).Id);
    }

    [Fact]
    public void WhatExpandsTooFarIsRefused()
    {
        Assert.Equal("ExpansionTooLarge", Refusal(Folder.Write("a.docx", Zip(Docx(new string(' ', 65 << 20))))).Id);
        Assert.Equal("ExpansionTooLarge", Refusal(Folder.Write("a.tex", @"\def\a{\b\b}\def\b{\a\a}\a")).Id);

        (string Name, string Content)[] parts = Xlsx(new string('a', 1 << 20));
        parts[4].Content = $"<worksheet>{string.Concat(Enumerable.Repeat("<row><c t='s'><v>0</v></c></row>", 100))}</worksheet>";
        Assert.Equal("ExpansionTooLarge", Refusal(Folder.Write("a.xlsx", Zip(parts))).Id);
    }

    [Fact]
    public void DeepNestingIsNoCrash()
    {
        string Repeat(string text) => string.Concat(Enumerable.Repeat(text, 50_000));
        Assert.Equal(["deep"], Read("a.docx", Docx(Repeat("<w:sdt>") + WordParagraph("deep") + Repeat("</w:sdt>"))));
        Assert.Equal(["deep"], Sentences(Folder.Write("a.tex", Repeat(@"\emph{") + "deep" + Repeat("}"))));
        Assert.Equal("DamagedDocument", Refusal(Folder.Write("a.md", Repeat(">") + "deep")).Id);
    }

    [Theory]
    [InlineData("a.doc", "WordDocument", "NotText", ".docx")]
    [InlineData("slides", "PowerPoint Document", "NotText", ".pptx")]
    [InlineData("a.docx", "EncryptedPackage", "PasswordProtected", "password")]
    public void OldAndLockedOfficeFilesAreNamed(string name, string stream, string id, string named)
    {
        LmAdaptException error = Refusal(Folder.Write(name, CompoundFile(stream)));
        Assert.Equal(id, error.Id);
        Assert.Contains(named, error.Message);
    }

    [Fact]
    public void TextUnderADocumentsNameIsSaidAloud()
    {
        Assert.Equal(["Please sign in."], Sentences(Folder.Write("paper.pdf", "<html><p>Please sign in.")));
        Assert.Contains("download it again", Assert.Single(Warnings));
    }

    [Fact]
    public void LockedPackagesAreNamed()
    {
        Assert.Equal("PasswordProtected", Refusal(Folder.Write("a.odt", Zip(OpenDocument("", "<encryption-data/>")))).Id);
        (string, string) encryption = ("META-INF/encryption.xml", "<e><CipherReference URI='book/text/part%200.xhtml'/></e>");
        Assert.Equal("PasswordProtected", Refusal(Folder.Write("a.epub", Zip([.. Epub("x"), encryption]))).Id);
    }

    [Fact]
    public void InAFolderTheOtherFilesAreStillRead()
    {
        Folder.Write("talk/a.doc", CompoundFile("WordDocument"));
        Folder.Write("talk/b.csv", "1,2\n3,4\n");
        Folder.Write("talk/c.pdf", Pdf(""));
        Folder.Write("talk/~$slides.pptx", [3, 0, 0, 0, 0, 1]);
        Assert.Equal("NotText", Refusal(Folder["talk"]).Id);

        Folder.Write("talk/slides.pptx", Zip(Packages["pptx"]));
        Assert.Equal(Expected, Sentences(Folder["talk"]));
        Assert.Collection(
            Warnings,
            warning => Assert.Contains("old .doc", warning),
            warning => Assert.Contains("-Column", warning),
            warning => Assert.Contains("scan", warning));
    }

    private static byte[] CompoundFile(string stream) => [0xD0, 0xCF, 0x11, 0xE0, .. new byte[508], .. Encoding.Unicode.GetBytes(stream)];

    private string[] Read(string name, (string Name, string Content)[] parts) => Sentences(Folder.Write(name, Zip(parts)));
}
