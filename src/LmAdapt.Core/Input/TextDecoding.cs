using System.Text;

namespace LmAdapt.Text;

/// <summary>How a reader wants bytes turned into characters.</summary>
/// <param name="Given">The encoding that the user named, if any.</param>
/// <param name="Importer">The cmdlet whose -Encoding reaches this reader, or null if none does.</param>
internal sealed record TextDecoding(Encoding? Given, string? Importer)
{
    /// <summary>Whether a line that is not UTF-8 is read as Latin-1, with a warning, and not refused.</summary>
    public bool AssumeLatin1 { get; init; }

    /// <summary>Whether colour codes and NULs stay.</summary>
    public bool Verbatim { get; init; }

    /// <summary>What to do about a file in another encoding. It names -Encoding only where the user can give that.</summary>
    public string Cure(string examples) => Importer is null
        ? "Save the file as UTF-8."
        : $"Save the file as UTF-8, or read it with {Importer} -Encoding {examples} and give the result in place of the path.";

    /// <summary>The encoding of a file that starts with these bytes. A file that is not text is refused.</summary>
    public Encoding Choose(ReadOnlySpan<byte> head, string path, Job job)
    {
        if (TextEncodings.OfByteOrderMark(head) is { } marked) return marked;
        if (Given is UnicodeEncoding or UTF32Encoding) return Given;
        if (TextEncodings.OfZeroBytes(head) is { } wide)
        {
            Guess.Aloud(
                job,
                path,
                $"The file has no byte-order mark, and was read as {wide.WebName}.",
                "If it is not, save it as UTF-8.");
            return wide;
        }

        BinaryKinds.Refuse(head, path, this);
        Encoding? named = Given ?? TextEncodings.OfMarkup(head);
        if (named is null or UTF8Encoding) return Utf8Text.Encoding;
        if (TextEncodings.IsSurelyUtf8(head))
        {
            string culprit = Given is null ? "correct the character set that it declares" : "leave -Encoding out";
            Guess.Aloud(
                job, path, $"The file looks like UTF-8, but was read as {named.WebName}.", $"If its accents come out wrong, {culprit}.");
        }

        return named;
    }
}
