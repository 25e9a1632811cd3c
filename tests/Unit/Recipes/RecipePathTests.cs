using LmAdapt.Recipes;

namespace LmAdapt.Tests.Recipes;

public sealed class RecipePathTests
{
    [Theory]
    [InlineData(@"\\lab\share\pool\a.txt", false)]
    [InlineData("//LAB/share/other", false)]
    [InlineData(@"\\store\recipes\common.yaml", false)]
    [InlineData(@"C:\data", false)]
    [InlineData(@"\\lab\private\pool", true)]
    [InlineData(@"\\elsewhere\share\pool", true)]
    public void OnlyAShareThatNeitherTheCallerNorTheRecipeIsOnNeedsPermission(string path, bool needsPermission) =>
        Assert.Equal(needsPermission, RecipePaths.IsOnOtherShare(path, [@"\\lab\share\pool"], @"\\store\recipes\papers"));

    [Fact]
    public void APatternMatchesWholeEndings()
    {
        using var folder = new TempFolder();
        string wanted = folder.Write("a.txt", "a");
        folder.Write("a.txt_bak", "b");
        Assert.Equal(wanted, Assert.Single(RecipePaths.Existing("*.txt", folder.Root, Permission.None)));
    }
}
