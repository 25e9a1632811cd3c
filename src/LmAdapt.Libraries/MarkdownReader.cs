using System.Text;
using LmAdapt.Text;
using Markdig;
using Markdig.Extensions.Mathematics;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace LmAdapt.Libraries;

/// <summary>Parses Markdown with Markdig, and keeps what a reader of the page would read.</summary>
internal sealed class MarkdownReader : IMarkdownReader
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UseYamlFrontMatter()
        .UsePipeTables()
        .UseGridTables()
        .UseFootnotes()
        .UseTaskLists()
        .UseEmphasisExtras(Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough)
        .UseMathematics()
        .UseAlertBlocks()
        .UseCustomContainers()
        .Build();

    public IReadOnlyList<TextLine> Blocks(string markdown, string path, Job job)
    {
        var blocks = new List<TextLine>();
        long line = 1;
        foreach (LeafBlock block in Markdown.Parse(markdown, Pipeline).Descendants<LeafBlock>())
        {
            job.Cancellation.ThrowIfCancellationRequested();

            // Footnotes move to the end, and take its place.
            line = Math.Max(line, block.Line + 1);
            blocks.AddRange(TextOf(block, path, job).Select(text => new TextLine(line, text)));
        }

        return blocks;
    }

    private static IEnumerable<string> TextOf(LeafBlock block, string path, Job job)
    {
        if (block is HtmlBlock) return HtmlFormat.Paragraphs(block.Lines.ToString(), path, job).Select(paragraph => paragraph.Text);
        if (block.Inline is null) return [];
        var text = new StringBuilder();
        Append(block.Inline, text);
        return [text.ToString()];
    }

    private static void Append(Inline inline, StringBuilder text)
    {
        text.Append(inline switch
        {
            LiteralInline literal => literal.Content.ToString(),
            CodeInline code => code.Content,
            HtmlEntityInline entity => entity.Transcoded.ToString(),
            MathInline formula => LatexMath.Speak(formula.Content.ToString()),
            LineBreakInline => "\n",
            HtmlInline tag when tag.Tag.StartsWith("<br", StringComparison.OrdinalIgnoreCase) => "\n",
            _ => "",
        });
        if (inline is not ContainerInline container || inline is LinkInline { IsImage: true }) return;
        foreach (Inline child in container) Append(child, text);
    }
}
