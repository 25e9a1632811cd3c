using System.Globalization;
using System.Text;

namespace LmAdapt.Web;

/// <summary>What a host's robots.txt allows one crawler (RFC 9309), and its Crawl-delay.</summary>
internal sealed class RobotsRules
{
    private readonly List<(string Pattern, bool Allows)> rules = [];

    public double DelaySeconds { get; private set; }

    /// <summary>The rules of the groups that name the crawler or, if none does, of those for every crawler.</summary>
    public static RobotsRules Parse(string text, string crawler)
    {
        RobotsRules ours = new(), general = new();
        var group = new HashSet<RobotsRules>();
        bool isNamed = false, inRules = false;
        foreach (string line in text.TrimStart('\uFEFF').Split('\n', '\r'))
        {
            string[] parts = line.Split('#')[0].Split([':'], 2);
            if (parts.Length < 2) continue;
            string key = parts[0].Trim().ToLowerInvariant(), value = parts[1].Trim();
            if (key is "allow" or "disallow" or "crawl-delay")
            {
                inRules = true;
                foreach (RobotsRules target in group) target.Add(key, value);
            }
            else if (key == "user-agent")
            {
                if (inRules) group.Clear();
                inRules = false;
                if (value == "*") group.Add(general);
                else if (value.Split('/')[0].Equals(crawler, StringComparison.OrdinalIgnoreCase)) isNamed |= group.Add(ours);
            }
        }

        return isNamed ? ours : general;
    }

    /// <summary>The longest matching rule decides, and Allow wins a tie.</summary>
    public bool Allows(string pathAndQuery)
    {
        // A rule can name a literal * or $ only as an escape (section 2.2.3).
        string path = Canonical(pathAndQuery).Replace("*", "%2A").Replace("$", "%24");
        return rules.Where(rule => Matches(rule.Pattern, path))
            .OrderByDescending(rule => rule.Pattern.Length).ThenByDescending(rule => rule.Allows)
            .Select(rule => rule.Allows).DefaultIfEmpty(true).First();
    }

    private static bool Matches(string pattern, string path)
    {
        bool isAnchored = pattern[pattern.Length - 1] == '$';
        string[] pieces = (isAnchored ? pattern.Substring(0, pattern.Length - 1) : pattern + "*").Split('*');
        if (pieces.Length == 1) return path == pieces[0];
        if (!path.StartsWith(pieces[0], StringComparison.Ordinal)) return false;
        int at = pieces[0].Length;
        for (int i = 1; i < pieces.Length - 1; i++)
        {
            at = path.IndexOf(pieces[i], at, StringComparison.Ordinal);
            if (at < 0) return false;
            at += pieces[i].Length;
        }

        return path.AsSpan(at).EndsWith(pieces[pieces.Length - 1].AsSpan());
    }

    /// <summary>One spelling for comparison: unreserved characters as themselves, and other escapes and non-ASCII bytes as %XX.</summary>
    private static string Canonical(string path)
    {
        byte[] bytes = Utf8Text.Encoding.GetBytes(path);
        var result = new StringBuilder();
        for (int at = 0; at < bytes.Length; at++)
        {
            int value = bytes[at];
            bool isEscape = value == '%' && at + 2 < bytes.Length && Uri.IsHexDigit((char)bytes[at + 1]) && Uri.IsHexDigit((char)bytes[at + 2]);
            if (isEscape) value = (Uri.FromHex((char)bytes[++at]) << 4) | Uri.FromHex((char)bytes[++at]);
            bool isPlain = value is > ' ' and <= '~' && (!isEscape || char.IsLetterOrDigit((char)value) || value is '-' or '.' or '_' or '~');
            result.Append(isPlain ? ((char)value).ToString() : Uri.HexEscape((char)value));
        }

        return result.ToString();
    }

    // Only a last $ is an anchor. Any other stands for itself.
    private static string Pattern(string rule)
    {
        string pattern = Canonical(rule);
        int last = pattern.Length - 1;
        return pattern.Substring(0, last).Replace("$", "%24") + pattern[last];
    }

    private void Add(string key, string value)
    {
        if (key != "crawl-delay")
        {
            if (value.Length > 0) rules.Add((Pattern(value), key == "allow"));
        }
        else if (double.TryParse(value, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double seconds) && seconds > DelaySeconds)
        {
            DelaySeconds = seconds;
        }
    }
}
