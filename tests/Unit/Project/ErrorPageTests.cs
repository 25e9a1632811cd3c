using System.Text.RegularExpressions;

namespace LmAdapt.Tests.Project;

public sealed class ErrorPageTests
{
    // An id is the first argument where an error is made, and has two words or more.
    private static readonly Regex IdInCode = new(@"(?:LmAdaptException|Fault|Error|\bnew)\(\s*""([A-Z][a-z]+(?:[A-Z][a-z0-9]*)+)"",");
    private static readonly Regex Row = new(@"^\| `(\w+)` \| [^|]{10,} \| [^|]{8,} \|$", RegexOptions.Multiline);

    [Fact]
    public void ThePageHasACauseAndACureForEveryIdAndForNoOther()
    {
        string[] thrown = [.. Directory.GetFiles(Outside.Checkout("src"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => Captured(IdInCode, file))];
        string[] listed = [.. Captured(Row, Outside.Checkout("docs/errors.md"))];
        Assert.Contains("FileNotFound", thrown);
        Assert.Empty(thrown.Except(listed));
        Assert.Empty(listed.Except(thrown));
    }

    private static IEnumerable<string> Captured(Regex pattern, string file) =>
        pattern.Matches(File.ReadAllText(file).Replace("\r", "")).Cast<Match>().Select(match => match.Groups[1].Value);
}
