using CsvHelper;
using LmAdapt.Text;

namespace LmAdapt.Libraries;

/// <summary>CSV, by CsvHelper.</summary>
internal sealed class CsvRows : ICsvReader
{
    public IEnumerable<DelimitedRow> Rows(IEnumerable<TextLine> lines, char separator, string path)
    {
        using var text = new LineReader(lines.GetEnumerator());
        bool hasStrayQuote = false;
        using CsvReader parser = CsvReader.Create(text, new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
            WhitespaceCharacters = " ",
            TrackLineNumbers = true,
            MaxRecordSize = InputLimits.LongestLine,
            OnMalformedRecord = _ => hasStrayQuote = true,
        });
        long line = 0;
        while (Next(parser, path, line + 1))
        {
            string[] cells = [.. Enumerable.Range(0, parser.FieldCount).Select(index => parser.GetString(index))];
            line = text.FirstLine + parser.LineNumber - 1;

            // Within one line a stray quote is just text. Over several it has swallowed other rows.
            if (hasStrayQuote && Array.Exists(cells, cell => cell.Contains("\n"))) throw OpenQuote(path, line);
            hasStrayQuote = false;
            if (cells is not [""]) yield return new(line, cells);
        }
    }

    private static bool Next(CsvReader parser, string path, long line)
    {
        try
        {
            return parser.Read();
        }
        catch (CsvFormatException)
        {
            throw OpenQuote(path, line);
        }
    }

    private static LmAdaptException OpenQuote(string path, long line) =>
        new("InvalidTable", "A cell opens a quote that it does not close. Close it, and double each quote within the cell.", path, line);

    /// <summary>Lines as the characters that the parser wants.</summary>
    private sealed class LineReader(IEnumerator<TextLine> lines) : TextReader
    {
        private string line = "";
        private int given;

        public long FirstLine { get; private set; }

        public override int Read(char[] buffer, int index, int count)
        {
            if (given == line.Length)
            {
                if (!lines.MoveNext()) return 0;
                if (FirstLine == 0) FirstLine = lines.Current.Number;
                line = lines.Current.Text + "\n";
                given = 0;
            }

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
    }
}
