using System.Text;

namespace LmAdapt.Text;

/// <summary>Office's compound files. None is read: they are recognised so that the error can say what to do.</summary>
internal sealed class OldOfficeFormat : DocumentFormat
{
    /// <summary>The stream that marks each program's files, and what to save them as.</summary>
    private static readonly (string Stream, string Old, string New)[] Programs =
    [
        ("PowerPoint Document", "PowerPoint's old .ppt", ".pptx"),
        ("WordDocument", "Word's old .doc", ".docx"),
        ("Workbook", "Excel's old .xls", ".xlsx"),
    ];

    public override IReadOnlyList<TextFormat> Names => [];

    public override bool Recognizes(DocumentFile file) => BinaryKinds.IsCompoundFile(file.FirstBytes);

    public override IEnumerable<TextLine> Read(DocumentFile file)
    {
        byte[] bytes = file.ReadBytes();
        if (HasStream("EncryptedPackage")) throw DocumentFaults.Locked(file.Path);

        // One program's file may hold another's as an object, so the extension goes first.
        string extension = FileHead.ExtensionOf(file.Path);
        (_, string? old, string? modern) = Programs
            .OrderByDescending(program => program.New == extension + "x")
            .FirstOrDefault(program => program.New == extension + "x" || HasStream(program.Stream));
        old ??= "an old Office";
        modern ??= ".docx, .pptx, .xlsx";
        throw new LmAdaptException(
            "NotText", $"The file is in {old} format, which is not read. Open it, and save it as {modern} or PDF.", file.Path);

        bool HasStream(string name) => bytes.AsSpan().IndexOf(Encoding.Unicode.GetBytes(name)) >= 0;
    }
}
