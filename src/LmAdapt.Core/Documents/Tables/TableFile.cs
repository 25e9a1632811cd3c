namespace LmAdapt.Text;

/// <summary>The cells of a table, for readers that choose their own columns.</summary>
internal static class TableFile
{
    /// <summary>The rows of a CSV or TSV file, or of all the visible sheets of a workbook.</summary>
    public static IReadOnlyList<DelimitedRow> Rows(string path, Job job)
    {
        using var file = new DocumentFile(path, new(null, null), job);
        return [.. new XlsxFormat().Recognizes(file) ? Workbook.Read(file).SelectMany(sheet => sheet.Rows) : DelimitedFormat.Rows(file)];
    }
}
