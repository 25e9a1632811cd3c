namespace LmAdapt.Text;

/// <summary>Hands lines to a parser that wants running text, without holding them all.</summary>
internal sealed class LinesReader(IEnumerable<TextLine> lines) : TextReader
{
    private readonly IEnumerator<TextLine> rest = lines.GetEnumerator();
    private string? line;
    private int position;

    public override int Read()
    {
        var one = new char[1];
        return Read(one, 0, 1) == 0 ? -1 : one[0];
    }

    public override int Read(char[] buffer, int index, int count)
    {
        while (line is null || position == line.Length)
        {
            if (!rest.MoveNext()) return 0;
            // Line ends go between lines, so that an error at the very end names the last line and not the one after.
            line = line is null ? rest.Current.Text : "\n" + rest.Current.Text;
            position = 0;
        }

        int taken = Math.Min(count, line.Length - position);
        line.CopyTo(position, buffer, index, taken);
        position += taken;
        return taken;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing) rest.Dispose();
        base.Dispose(disposing);
    }
}
