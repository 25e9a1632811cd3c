using LmAdapt.Web;

namespace LmAdapt.Tests.Web;

/// <summary>The matching rules of RFC 9309, section 2.2.</summary>
public sealed class RobotsRulesTests
{
    [Theory]
    [InlineData("Disallow:", "/a", true)]
    [InlineData("Disallow: /", "/a", false)]
    [InlineData("Disallow: /A", "/a", true)]
    [InlineData("disallow : /a # why", "/about", false)]
    [InlineData("Disallow: /*.gif$", "/x/y.gif", false)]
    [InlineData("Disallow: /*.gif$", "/x/y.gif?z", true)]
    [InlineData("Disallow: /a$", "/ab", true)]
    [InlineData("Disallow: /*?*q=", "/find?lang=en&q=bees", false)]
    [InlineData("Disallow: /a\nAllow: /a", "/a", true)]
    [InlineData("Allow: /a\nDisallow: /a/b", "/a/b/c", false)]
    [InlineData("Disallow: /café", "/caf%c3%a9", false)]
    [InlineData("Disallow: /%62ee", "/bee", false)]
    [InlineData("Disallow: /star-%2A.html", "/star-*.html", false)]
    [InlineData("Disallow: /star-%2A.html", "/star-x.html", true)]
    [InlineData("Disallow: /price-%24", "/price-$", false)]
    [InlineData("Disallow: /a$b", "/a%24b", false)]
    [InlineData("Disallow: /a%2Fb", "/a/b", true)]
    [InlineData("Disallow: /\nUser-agent: other\nUser-agent: LMADAPT\nDisallow: /b", "/a", true)]
    [InlineData("Allow: /\nUser-agent: lmadapt\nDisallow: /a\nUser-agent: lmadapt\nDisallow: /b", "/a", false)]
    [InlineData("Allow: /b\nUser-agent: other\nDisallow: /", "/a", true)]
    public void TheLongestRuleOfTheMostSpecificGroupDecides(string rules, string path, bool allowed) =>
        Assert.Equal(allowed, RobotsRules.Parse("\uFEFFUser-agent: *\r\n" + rules, "LmAdapt").Allows(path));
}
