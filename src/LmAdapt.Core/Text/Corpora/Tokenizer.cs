using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Turns blocks of text into sentences of ids from its own table. One thread uses one tokeniser.</summary>
internal sealed unsafe class Tokenizer
{
    private int[] tokens = [];
    private int tokenCount;

    public WordTable Words { get; } = VocabularyBuilder.NewTable();

    /// <summary>The sentences since <see cref="Clear"/>, each followed by <see cref="Vocabulary.End"/>.</summary>
    public Span<int> Tokens => tokens.AsSpan(0, tokenCount);

    public List<TokenizedSentence> Sentences { get; } = [];

    /// <summary>Whether a blank line came after the last sentence.</summary>
    public bool EndsInBlankLine { get; private set; }

    public void Clear()
    {
        tokenCount = 0;
        Sentences.Clear();
        EndsInBlankLine = false;
    }

    /// <summary>Adds a block. Written markers count once: <c>&lt;s&gt;</c> is dropped and <c>&lt;/s&gt;</c> ends the sentence.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(TextBlock block)
    {
        // A word and its separator take two bytes or more, and give at most two tokens.
        if (tokens.Length < tokenCount + block.Length) Array.Resize(ref tokens, tokenCount + block.Length + (block.Length / 8));
        WordTable words = Words;
        int[] target = tokens;
        int count = tokenCount, sentenceStart = count, lineStart = count, line = 0;
        fixed (byte* start = block.Buffer)
        {
            for (byte* at = start, end = start + block.Length; at < end; at++)
            {
                bool endsSentence = false;
                if (*at > ' ')
                {
                    int length = WordTable.Measure(at), id = words.Intern(at, length);
                    at += length;
                    if (id is not (Vocabulary.Start or Vocabulary.End)) target[count++] = id;
                    else endsSentence = id == Vocabulary.End;
                }

                if (*at != '\n' && !endsSentence) continue;
                if (count > sentenceStart)
                {
                    target[count++] = Vocabulary.End;
                    Sentences.Add(new(count - sentenceStart, block.LineNumber(line), EndsInBlankLine));
                    (sentenceStart, EndsInBlankLine) = (count, false);
                }

                if (*at != '\n') continue;
                if (count == lineStart) EndsInBlankLine = true;
                (lineStart, line) = (count, line + 1);
            }
        }

        tokenCount = count;
    }
}

/// <summary>A sentence's number of tokens, its end included, and where it stood.</summary>
internal readonly record struct TokenizedSentence(int Length, long Line, bool AfterBlankLine);
