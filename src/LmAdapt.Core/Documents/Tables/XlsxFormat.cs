namespace LmAdapt.Text;

/// <summary>Excel workbooks: each visible sheet is a table. A sheet without text is left out if another has some.</summary>
internal sealed class XlsxFormat : DocumentFormat
{
    public override IReadOnlyList<TextFormat> Names => [TextFormat.Xlsx];

    public override bool HasColumns(DocumentFile file) => true;

    public override LineKind KindOfLines(DocumentFile file) => LineKind.Sentence;

    public override bool Recognizes(DocumentFile file) => OfficeLink.MainPart(file, "xl") is not null;

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        var lines = new List<TextLine>();
        var faults = new List<LmAdaptException>();
        foreach (Sheet sheet in Workbook.Read(file))
        {
            try
            {
                var table = new TableText(file.Path, file.Columns, file.Job) { Title = $"the sheet '{sheet.Name}'" };
                lines.AddRange([.. table.Read(sheet.Rows)]);
            }
            catch (LmAdaptException unclear)
            {
                faults.Add(unclear);
            }
        }

        if (lines.Count == 0 && faults.Count > 0) throw faults[0];
        foreach (LmAdaptException fault in faults) file.Job.Warn($"{fault.Message} The sheet was left out.");
        return lines;
    }
}
