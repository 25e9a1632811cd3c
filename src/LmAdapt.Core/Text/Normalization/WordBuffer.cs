using System.Buffers;
using System.Runtime.CompilerServices;

namespace LmAdapt.Text;

/// <summary>Words with single spaces between them, and line ends, in a pooled array.</summary>
internal sealed class WordBuffer(int capacity) : IDisposable
{
    private char[] characters = ArrayPool<char>.Shared.Rent(capacity);

    public int Length { get; set; }

    /// <summary>Room for <paramref name="count"/> more characters. Add what was used to <see cref="Length"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public Span<char> Reserve(int count)
    {
        if (Length + count > characters.Length) Grow(count);
        return characters.AsSpan(Length);
    }

    [MethodImpl(Hot.Inline)]
    public void Append(char character)
    {
        Reserve(1)[0] = character;
        Length++;
    }

    public void Append(ReadOnlySpan<char> text)
    {
        text.CopyTo(Reserve(text.Length));
        Length += text.Length;
    }

    [MethodImpl(Hot.Inline)]
    public void StartWord()
    {
        if (Length > 0 && characters[Length - 1] > ' ') Append(' ');
    }

    public void AddWord(string word)
    {
        StartWord();
        Append(word.AsSpan());
    }

    /// <summary>Replaces the last <paramref name="count"/> characters.</summary>
    public void ReplaceEnd(int count, string ending)
    {
        Length -= count;
        Append(ending.AsSpan());
    }

    public bool EndsWith(string ending) => characters.AsSpan(0, Length).EndsWith(ending.AsSpan());

    public TextBlock ToBlock(long[] lineNumbers)
    {
        byte[] bytes = TextBlock.Rent(Utf8Text.Encoding.GetByteCount(characters, 0, Length));
        return new(bytes, Utf8Text.Encoding.GetBytes(characters, 0, Length, bytes, 0), 0, lineNumbers);
    }

    public override string ToString() => new(characters, 0, Length);

    public void Dispose() => ArrayPool<char>.Shared.Return(characters);

    private void Grow(int count)
    {
        char[] larger = ArrayPool<char>.Shared.Rent((int)Math.Min(int.MaxValue, (Length + count) * 3L / 2));
        characters.AsSpan(0, Length).CopyTo(larger);
        ArrayPool<char>.Shared.Return(characters);
        characters = larger;
    }
}
