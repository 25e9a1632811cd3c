using System.Text.RegularExpressions;
using LmAdapt.Recipes;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace LmAdapt.Libraries;

/// <summary>Builds nodes from the parser's events, so that no tag creates an object and the limits hold before anything is expanded.</summary>
internal sealed class YamlReader : IYamlReader
{
    private static readonly (string Pattern, string Cure)[] Slips =
    [
        (@"^ *\t\s*[^\s#]", "Indent with spaces, not tabs."),
        ("^```", "Remove the lines of backticks round the recipe."),
        (@"^ *\u00A0|:\u00A0", "Replace the no-break space with a plain one."),
        (@"^(?>[^""#]|""[^""\\]*"")*""[^""\\]*\\", "Between double quotes a backslash starts an escape. Write a path with / or between single quotes."),
        (@"^[^""'#\[{]*(?<!\$)[\[{](?>[^""'#]|""[^""]*"")*\$\{", "A ${reference} inside [ ] or { } needs quotes."),
    ];

    private readonly Dictionary<string, (YamlNode Node, long Size)> anchors = [];
    private string path = "";
    private long size;

    public YamlNode Read(string text, string file)
    {
        path = file;
        try
        {
            var parser = new Parser(new StringReader(text));
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _)) throw Invalid("The file is empty. A recipe needs a list of steps.", 1);
            YamlNode root = ReadNode(parser, 0);
            parser.Consume<DocumentEnd>();
            return parser.Accept<DocumentStart>(out DocumentStart? second)
                ? throw Invalid("A file holds one recipe. Remove the '---'.", second.Start.Line) : root;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            (string cure, long line) = Diagnose(text, (error as YamlException)?.Start.Line ?? 0);
            throw Invalid($"This is not valid YAML. {cure} {error.Message}", line);
        }
    }

    // The parser names the start of a construct, well before the slip, or the line after it.
    private static (string Cure, long Line) Diagnose(string text, long reported)
    {
        string[] lines = text.Split('\n');
        for (long line = Math.Max(1, reported - 1); line <= lines.Length; line++)
        {
            foreach ((string pattern, string cure) in Slips)
            {
                if (Regex.IsMatch(lines[line - 1], pattern)) return (cure, line);
            }
        }

        return ("Check the indentation, and put quotes round a value that holds ': ' or starts with a sign.", reported);
    }

    private YamlNode ReadNode(IParser parser, int depth)
    {
        long line = parser.Accept<ParsingEvent>(out ParsingEvent? next) ? next.Start.Line : 0, before = size;
        if (depth > RecipeLimits.Depth) throw TooLarge($"The recipe is nested more than {RecipeLimits.Depth} deep. Flatten it.", line);
        if (parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            if (!anchors.TryGetValue(alias.Value.Value, out (YamlNode Node, long Size) known))
            {
                throw Invalid($"No anchor &{alias.Value} comes before this.", line);
            }

            Grow(known.Size, line);
            return depth + known.Node.Depth <= RecipeLimits.Depth ? known.Node : throw TooLarge("The aliases are nested too deeply. Flatten them.", line);
        }

        Grow(1, line);
        NodeEvent start = parser.Consume<NodeEvent>();
        if (!start.Tag.IsEmpty) throw Invalid($"Recipes take no tags. Remove {start.Tag}, or put the value in quotes.", line);
        YamlNode node = start switch
        {
            Scalar scalar => new(path, line) { Text = scalar.Value, IsPlain = scalar.Style == ScalarStyle.Plain },
            SequenceStart => new(path, line) { Items = ReadItems(parser, depth) },
            _ => new(path, line) { Entries = ReadEntries(parser, depth) },
        };
        if (!start.Anchor.IsEmpty) anchors[start.Anchor.Value] = (node, size - before);
        return node;
    }

    private List<YamlNode> ReadItems(IParser parser, int depth)
    {
        var items = new List<YamlNode>();
        while (!parser.TryConsume<SequenceEnd>(out _)) items.Add(ReadNode(parser, depth + 1));
        return items;
    }

    private List<YamlEntry> ReadEntries(IParser parser, int depth)
    {
        var entries = new List<YamlEntry>();
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            YamlNode key = ReadNode(parser, depth + 1);
            if (key.Text is null) throw Invalid("A key must be a name. Put quotes round a value that starts with '{' or '['.", key.Line);
            if (!seen.Add(key.Text)) throw Invalid($"The key '{key.Text}' is given twice. Remove one.", key.Line);
            entries.Add(new(key.Text, key, ReadNode(parser, depth + 1)));
        }

        return entries;
    }

    private void Grow(long nodes, long line)
    {
        size += nodes;
        if (size > RecipeLimits.Values) throw TooLarge($"With its aliases expanded the recipe has more than {RecipeLimits.Values} values. Use a loop.", line);
    }

    private LmAdaptException Invalid(string message, long line) => new("InvalidRecipe", message, path, line);

    private LmAdaptException TooLarge(string message, long line) => new("RecipeTooLarge", message, path, line);
}
