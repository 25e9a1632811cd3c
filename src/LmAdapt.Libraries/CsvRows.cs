using CsvHelper;
using LmAdapt.Text;

namespace LmAdapt.Libraries;

/// <summary>CSV, by CsvHelper.</summary>
internal sealed class CsvRows : ICsvReader
{
    public IEnumerable<DelimitedRow> Rows(IEnumerable<TextLine> lines, char separator, string path)
    {
        using var text = new LineReader(lines);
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
}
