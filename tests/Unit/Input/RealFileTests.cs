using System.Text.RegularExpressions;
using LmAdapt.Formats;
using LmAdapt.Speech;
using LmAdapt.Text;

namespace LmAdapt.Tests.Input;

/// <summary>Every file in the public data's formats folder, as other people's tools wrote it.</summary>
public sealed class RealFileTests : Reading
{
    [NeedsFact(Data = true)]
    public void EveryFolderIsCovered() => Assert.Equal(
        ["arpa", "ctc", "ctm", "documents", "html", "lattice", "nbest", "raw", "recognisers", "subtitles"],
        Directory.GetDirectories(Outside.Data("formats")).Select(Path.GetFileName).OrderBy(name => name));

    [NeedsFact(Data = true)]
    public void ModelsReadAndAreNoCorpus() => Assert.All(Files("arpa"), path =>
    {
        string header = string.Join("\n", TextBlock.Lines(InputFile.ReadBlocks(path, null, Job, assumeLatin1: true)).Take(200).Select(line => line.Text));
        long[] declared = [.. Regex.Matches(header, @"^ngram +\d+ *= *(\d+)", RegexOptions.Multiline).Cast<Match>().Select(match => Convert.ToInt64(match.Groups[1].Value, 10))];
        // Missing markers and prefixes are filled in.
        Assert.All(ModelFile.Read(path, Job).NGramCount.Select((count, index) => count - declared[index]), added => Assert.InRange(added, 0, 3));
        Assert.Contains("Import-LanguageModel", Refusal(path).Message);
    });

    [NeedsFact(Data = true)]
    public void LatticesAndNBestListsReadAndAreNoCorpus() => Assert.All(Files("lattice").Concat(Files("nbest")), path =>
    {
        Assert.True(LatticeFile.Read(path, LatticeReadOptions.Default, Job).LinkCount > 1);
        Assert.Equal("NotACorpus", Refusal(path).Id);
    });

    [NeedsFact(Data = true)]
    public void ACtmWhoseTimesOnlySlipGivesItsFifthColumnAsWritten() => Assert.All(Files("ctm"), path => Assert.Equal(
        File.ReadLines(path).Select(line => line.Split(' ')).Select(fields => fields[4]),
        Sentences(path).SelectMany(sentence => sentence.Split(' '))));

    [NeedsFact(Data = true)]
    public void SubtitlesAndPagesGiveWordsWithoutMarkup() => Assert.All(Files("subtitles").Concat(Files("html")), path =>
    {
        string[] sentences = Sentences(path);
        Assert.True(sentences.Length > 40);
        Assert.DoesNotContain(sentences, sentence => Regex.IsMatch(sentence, @"-->|\d\d:\d\d:\d\d|WEBVTT|^Kind:|^(ADAM MARTIN|PROFESSOR|Prof):|</(p|a|i|div)>|&amp;|&nbsp;|displaystyle|function\("));
    });

    [NeedsTheory(Data = true)]
    [InlineData("subtitles/mit-7-016-lecture-11.vtt", "so last semester my grandfather passed away and i was responsible for explaining to my two sons how a funeral works")]
    [InlineData("subtitles/yale-musi-112-lecture-3.vtt", "okay ladies and gentlemen")]
    [InlineData("subtitles/hf-what-is-transfer-learning.zh-CN.srt", "什 么 是 转 移 学 习")]
    [InlineData("raw/call-reference.txt", "at this time all participants are in listen only mode")]
    [InlineData("raw/textbook-paragraphs.txt", "the physical universe is enormously complex in its detail")]
    public void SentencesComeOutWhole(string file, string sentence) =>
        Assert.Contains(sentence, Sentences(Outside.Data("formats/" + file), new() { Normalize = true, SplitCharacters = true }));

    /// <summary>The counts are those of the data's README: from pdftotext, pandoc and the files' XML.</summary>
    [NeedsTheory(Data = true)]
    [InlineData("lecture-nlp-with-notes.pptx", 1855, "we will explore different neural network architectures for dealing with natural language text")]
    [InlineData("lecture-git-grouped-shapes.pptx", 2137, "this idea of a safe point is exactly")]
    [InlineData("table-and-notes.pptx", 103, "final notes on the third slide")]
    [InlineData("tracked-changes-text-boxes.docx", 194, "the quick brown fox jumped over the lazy brown dog")]
    [InlineData("footnote-table-libreoffice.docx", 120, "this is a footnote")]
    [InlineData("squares.xlsx", 21, "numbers and their squares")]
    [InlineData("two-column-paper.pdf", 6374, "functional service to human users via natural language interactions")]
    [InlineData("two-column-paper.pdf", 6374, "fulfill the user's information needs and its typical applications")]
    [InlineData("beamer-latex-course.pdf", 1479, "it was created by scientists for scientists")]
    [InlineData("poems.epub", 3037, "the cold storms of winter shall chill him no more")]
    [InlineData("rich-tables.odt", 226, "third paragraph before a numbered list")]
    [InlineData("table-and-notes.odp", 103, "a rectangle shape with this text inside")]
    [InlineData("notebook.ipynb", 13, "test notebook")]
    [InlineData("lecture-ngram-models.tex", 1351, "switch to a probabilistic view of language production")]
    public void DocumentsGiveTheirWords(string file, int words, string phrase)
    {
        string path = Outside.Data("formats/documents/" + file);
        Assert.Contains(Sentences(path, new() { Normalize = true }), sentence => sentence.Contains(phrase));
        int found = Sentences(path).SelectMany(sentence => sentence.Split(' ')).Count(word => word.Any(char.IsLetterOrDigit));
        Assert.InRange(found, words * 0.9, words * 1.02);
    }

    [NeedsTheory(Data = true)]
    [InlineData("scan-no-text.pdf", "NoTextLayer")]
    [InlineData("password-protected.pdf", "PasswordProtected")]
    public void DocumentsWithoutReadableTextSayWhy(string file, string id) => Assert.Equal(id, Refusal(Outside.Data("formats/documents/" + file)).Id);

    [NeedsFact(Data = true)]
    public void RawTextDrawsTheWarningUntilItIsNormalized()
    {
        Vocabulary words = Corpus.FromFiles([Outside.Data("selection/in-domain.txt")]).Read(Job).Vocabulary;
        Assert.All(Files("raw"), path => Assert.Equal([true, false], new[] { false, true }.Select(normalize =>
        {
            Warnings.Clear();
            SpellingCheck.Warn(Corpus.FromFiles([path], new() { Normalize = normalize }).Read(Job), words, new() { OnWarning = Warnings.Add });
            return Warnings.Count > 0;
        })));
    }

    private static string[] Files(string folder) => [.. InputPath.Files(Outside.Data("formats/" + folder))];
}
