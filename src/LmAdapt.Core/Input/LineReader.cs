namespace LmAdapt.Text;

/// <summary>Lines as the stream of characters that parsers of others want.</summary>
internal sealed class LineReader(IEnumerable<TextLine> source) : TextReader
{
    private readonly IEnumerator<TextLine> lines = source.GetEnumerator();
    private string line = "";
    private int given;

    /// <summary>The number of the first line, once it has been read.</summary>
    public long FirstLine { get; private set; }

    public override int Peek() => HasMore() ? line[given] : -1;

    public override int Read() => HasMore() ? line[given++] : -1;

    public override int Read(char[] buffer, int index, int count)
    {
        if (!HasMore()) return 0;
        int length = Math.Min(count, line.Length - given);
        line.CopyTo(given, buffer, index, length);
        given += length;
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        lines.Dispose();
        base.Dispose(disposing);
    }

    private bool HasMore()
    {
        if (given < line.Length) return true;
        if (!lines.MoveNext()) return false;
        if (FirstLine == 0) FirstLine = lines.Current.Number;
        line = lines.Current.Text + "\n";
        given = 0;
        return true;
    }
}
