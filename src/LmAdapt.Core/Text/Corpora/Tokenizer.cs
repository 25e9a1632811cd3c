using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Turns blocks of text into sentences of ids from its own table. One thread uses one tokeniser.</summary>
/// <param name="known">A table that threads share. Its words keep their ids, and those of <see cref="Words"/> follow them.</param>
internal sealed unsafe class Tokenizer(WordTable? known = null)
{
    private readonly FieldList fields = new(FieldList.SpacesAndControls);
    private readonly int[] ids = new int[FieldList.UsualStretch];
    private int[] tokens = [];
    private int tokenCount;
    private int sentenceStart;
    private int lineStart;
    private int line;

    public WordTable Words { get; } = VocabularyBuilder.NewTable();

    /// <summary>The sentences of the latest block, each followed by <see cref="Vocabulary.End"/>.</summary>
    public Span<int> Tokens => tokens.AsSpan(0, tokenCount);

    public List<TokenizedSentence> Sentences { get; } = [];

    /// <summary>Whether a blank line came after the last sentence.</summary>
    public bool EndsInBlankLine { get; private set; }

    /// <summary>Written markers count once: <c>&lt;s&gt;</c> is dropped and <c>&lt;/s&gt;</c> ends the sentence.</summary>
    [MethodImpl(Hot.Loop)]
    public void Read(TextBlock block)
    {
        tokenCount = sentenceStart = lineStart = line = 0;
        Sentences.Clear();
        EndsInBlankLine = false;
        fixed (byte* text = block.Buffer)
        {
            for (int begin = 0, end; begin < block.Length; begin = end)
            {
                end = Math.Min(block.Length, begin + FieldList.UsualStretch);
                while (text[end - 1] > ' ') end++;
                fields.Read(text, begin, end);
                (known ?? Words).FindAll(text, fields.Fields, ids);
                AddStretch(block, text);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void AddStretch(TextBlock block, byte* text)
    {
        // Each word may be a sentence, and the first line end may close one of the stretch before.
        int needed = tokenCount + (2 * fields.Fields.Length) + 1;
        if (tokens.Length < needed) Array.Resize(ref tokens, 2 * needed);
        int first = 0;
        foreach (int end in fields.LineEnds)
        {
            AddWords(block, text, first, end);
            EndSentence(block);
            if (tokenCount == lineStart) EndsInBlankLine = true;
            lineStart = tokenCount;
            line++;
            first = end;
        }

        AddWords(block, text, first, fields.Fields.Length);
    }

    [MethodImpl(Hot.Inline)]
    private void AddWords(TextBlock block, byte* text, int first, int end)
    {
        for (int i = first; i < end; i++)
        {
            int id = ids[i];
            if (id < 0) id = (known?.Count ?? 0) + Words.Intern(text + fields.Fields[i].Start, fields.Fields[i].Length);
            if (id is not (Vocabulary.Start or Vocabulary.End)) tokens[tokenCount++] = id;
            else if (id == Vocabulary.End) EndSentence(block);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void EndSentence(TextBlock block)
    {
        if (tokenCount == sentenceStart) return;
        tokens[tokenCount++] = Vocabulary.End;
        Sentences.Add(new(tokenCount - sentenceStart, block.LineNumber(line), EndsInBlankLine));
        sentenceStart = tokenCount;
        EndsInBlankLine = false;
    }
}

/// <summary>A sentence's number of tokens, its end included, and where it stood.</summary>
internal readonly record struct TokenizedSentence(int Length, long Line, bool AfterBlankLine);
