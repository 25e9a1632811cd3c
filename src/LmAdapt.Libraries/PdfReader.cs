using System.IO.Compression;
using LmAdapt.Text;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;
using UglyToad.PdfPig.Exceptions;
using UglyToad.PdfPig.Filters;
using UglyToad.PdfPig.Tokens;

namespace LmAdapt.Libraries;

/// <summary>The letters of a PDF, by PdfPig, which runs no script and follows no link.</summary>
internal sealed class PdfReader : IPdfReader
{
    public IPdfDocument Open(byte[] bytes, string path)
    {
        var filters = new BoundedFilters(InputLimits.DocumentExpansion(bytes.Length), path);
        try
        {
            return new Document(PdfDocument.Open(bytes, new() { SkipMissingFonts = true, FilterProvider = filters }), filters);
        }
        catch (PdfDocumentEncryptedException)
        {
            throw DocumentFaults.Locked(path);
        }
    }

    private sealed class Document(PdfDocument document, BoundedFilters filters) : IPdfDocument
    {
        public int PageCount { get; } = document.NumberOfPages;

        public bool IsEncrypted => document.IsEncrypted;

        public PdfPage ReadPage(int number)
        {
            Page page = document.GetPage(number);

            // The library passes over some streams that fail.
            filters.ThrowIfExceeded();
            Glyph[] glyphs = [.. page.Letters.Select(letter => GlyphOf(letter, page.Height))];
            return new(glyphs, page.Height, page.NumberOfImages > 0);
        }

        public void Dispose() => document.Dispose();

        private static Glyph GlyphOf(Letter letter, double height) => new(
            letter.Value,
            letter.StartBaseLine.X,
            height - letter.StartBaseLine.Y,
            letter.EndBaseLine.X,
            height - letter.EndBaseLine.Y,
            letter.PointSize,
            letter.FontName ?? "");
    }

    /// <summary>The library's filters, except that a deflated stream is measured before it is unpacked into memory.</summary>
    private sealed class BoundedFilters(long limit, string path) : IFilterProvider, IFilter
    {
        private const int ZlibHeader = 2, HighestRatio = 1032;

        private readonly FlateFilter flate = new();
        private bool isExceeded;

        public bool IsSupported => true;

        public IReadOnlyList<IFilter> GetFilters(DictionaryToken dictionary) =>
            Bound(DefaultFilterProvider.Instance.GetFilters(dictionary));

        public IReadOnlyList<IFilter> GetNamedFilters(IReadOnlyList<NameToken> names) =>
            Bound(DefaultFilterProvider.Instance.GetNamedFilters(names));

        public IReadOnlyList<IFilter> GetAllFilters() => Bound(DefaultFilterProvider.Instance.GetAllFilters());

        public Memory<byte> Decode(Memory<byte> input, DictionaryToken streamDictionary, IFilterProvider filterProvider, int filterIndex)
        {
            isExceeded |= (long)input.Length * HighestRatio > limit && ExceedsLimit(input.Slice(ZlibHeader).ToArray());
            ThrowIfExceeded();
            return flate.Decode(input, streamDictionary, filterProvider, filterIndex);
        }

        public void ThrowIfExceeded()
        {
            if (isExceeded) throw InputLimits.DocumentExpansionTooLarge(path);
        }

        private IFilter[] Bound(IEnumerable<IFilter> filters) => [.. filters.Select(filter => filter is FlateFilter ? this : filter)];

        private bool ExceedsLimit(byte[] deflated)
        {
            using var content = new DeflateStream(new MemoryStream(deflated), CompressionMode.Decompress);
            var chunk = new byte[1 << 16];
            long total = 0;
            try
            {
                for (int read; total <= limit && (read = content.Read(chunk, 0, chunk.Length)) > 0;) total += read;
            }
            catch (InvalidDataException)
            {
                // The library makes what it can of a damaged stream.
            }

            return total > limit;
        }
    }
}
