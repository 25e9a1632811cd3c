using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace LmAdapt.Text;

/// <summary>The W3C's timed text (TTML, DFXP, EBU-TT, iTT), and YouTube's two XML formats. A paragraph is a cue.</summary>
internal sealed class TtmlLayout : CaptionLayout
{
    private const string Prologue = @"(?:<\?[^>]*>\s*|<!--(?>.*?-->)\s*|<!DOCTYPE[^>]*>\s*)*";

    // HTML has a <tt> too, but without a namespace and with text in it.
    private const string TimedText = @"(?:\w+:)?tt(?:\s+xml|\s[^>]*xmlns|>\s*<)";
    private const string YouTube = @"timedtext\b|transcript>\s*<text\b";

    private static readonly Regex Root = new($"^{Prologue}<(?:{TimedText}|{YouTube})");

    public override IReadOnlyList<string> Extensions => [".ttml", ".dfxp", ".itt"];

    public override Evidence Recognize(FileHead head) =>
        head.Filled[0][0] == '<' && Root.IsMatch(string.Join(" ", head.Filled)) ? Evidence.Signature : Evidence.None;

    protected override IEnumerable<Cue> ReadCues(TranscriptSource source)
    {
        // No entity is expanded and nothing is fetched.
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, CheckCharacters = false };
        try
        {
            using var text = new LinesReader(source.Lines.SkipWhile(line => string.IsNullOrWhiteSpace(line.Text)));
            using var xml = XmlReader.Create(text, settings);
            return new Walk(xml, source).Cues().OrderBy(cue => cue.Start);
        }
        catch (XmlException error)
        {
            throw source.Invalid($"The XML is damaged or cut short. Export it again. {error.Message}", error.LineNumber);
        }
    }

    /// <summary>An open element: when it is shown, who speaks, and whether its text is speech.</summary>
    private readonly record struct Scope(double? Start, double? End, string? Agent, bool IsHidden);

    /// <summary>One pass through a document.</summary>
    private sealed class Walk(XmlReader xml, TranscriptSource source)
    {
        private readonly Stack<Scope> open = new([default]);
        private readonly Dictionary<string, string> agentNames = [];
        private readonly List<Cue> cues = [];
        private readonly List<Scope> spans = [];
        private readonly StringBuilder text = new();
        private TtmlClock clock = new(_ => null);
        private string? describedAgent;
        private bool hasAbsoluteTimes;
        private long cueLine;

        private long Line => ((IXmlLineInfo)xml).LineNumber;

        private bool IsCue => xml.LocalName is "p" or "text" && !open.Peek().IsHidden;

        public List<Cue> Cues()
        {
            while (xml.Read())
            {
                if (xml.NodeType == XmlNodeType.Element) Enter();
                if (xml.NodeType == XmlNodeType.EndElement || xml.IsEmptyElement) Leave();
                if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace)
                {
                    TakeText();
                }
            }

            return cues;
        }

        private void Enter()
        {
            var attributes = new Dictionary<string, string>();
            while (xml.MoveToNextAttribute()) attributes[xml.LocalName] = xml.Value;
            xml.MoveToElement();
            if (xml.Depth == 0) ReadRoot(attributes);
            if (xml.LocalName == "agent") describedAgent = attributes.GetValueOrDefault("id");
            open.Push(ScopeOf(attributes));
            if (xml.LocalName == "br") text.Append('\n');
            if (xml.LocalName == "span") EnterSpan();
            if (!IsCue) return;
            text.Clear();
            spans.Clear();
            cueLine = Line;
        }

        private void ReadRoot(Dictionary<string, string> attributes)
        {
            clock = new(name => attributes.GetValueOrDefault(name));
            // Apple's lyrics break the rule that times count from the parent's start.
            hasAbsoluteTimes = attributes.ContainsKey("itunes");
        }

        // The tag stays, so that a moving highlight shows as a change of markup.
        private void EnterSpan()
        {
            text.Append("<span>");
            spans.Add(open.Peek());
        }

        // Times count from the start of the parent. YouTube has seconds in "start", or milliseconds in "t" and "d".
        private Scope ScopeOf(Dictionary<string, string> attributes)
        {
            Scope parent = open.Peek();
            double origin = hasAbsoluteTimes ? 0 : parent.Start ?? 0;
            double? start = origin + (Time("begin") ?? Time("start") ?? (Time("t") / 1000)) ?? parent.Start;
            double? duration = Time("dur") ?? (Time("d") / 1000);
            double? end = origin + Time("end") ?? (start ?? 0) + duration ?? parent.End;
            bool isRuby = attributes.GetValueOrDefault("ruby") is "text" or "textContainer" or "delimiter";
            bool isHidden = parent.IsHidden || isRuby || xml.LocalName is "head" or "metadata";
            return new(start, end, attributes.GetValueOrDefault("agent") ?? parent.Agent, isHidden);

            double? Time(string name) => !attributes.TryGetValue(name, out string? value)
                ? null
                : clock.Seconds(value) ?? throw source.Invalid($"{OddLines.Quote(value)} is not a time such as 00:01:02.5 or 62.5s.", Line);
        }

        private void Leave()
        {
            if (xml.LocalName == "agent") describedAgent = null;
            if (IsCue) cues.Add(FinishCue(open.Peek()));
            open.Pop();
        }

        private Cue FinishCue(Scope paragraph)
        {
            double? end = paragraph.End ?? spans.Max(span => span.End);
            double? start = paragraph.End is null ? spans.Min(span => span.Start) ?? paragraph.Start : paragraph.Start ?? 0;
            string? agent = paragraph.Agent ?? spans.Select(span => span.Agent).FirstOrDefault(name => name is not null);
            string? speaker = agent is null ? null : agentNames.GetValueOrDefault(agent) ?? agent;
            return new(Times.Rounded(start), Times.Rounded(end), cueLine, [.. text.ToString().Split('\n')], speaker);
        }

        private void TakeText()
        {
            if (describedAgent is not null && xml.NodeType == XmlNodeType.Text) agentNames.TryAdd(describedAgent, xml.Value.Trim());
            if (!open.Peek().IsHidden) text.Append(xml.Value.Replace('\n', ' '));
        }
    }
}
