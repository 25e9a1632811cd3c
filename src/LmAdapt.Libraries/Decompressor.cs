using LmAdapt.Text;
using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using SharpCompress.Compressors.ZStandard;
using SharpCompress.Compressors.ZStandard.Unsafe;

namespace LmAdapt.Libraries;

/// <summary>bzip2, xz and Zstandard, by SharpCompress.</summary>
internal sealed class Decompressor : IDecompressor
{
    public Stream Open(Compression kind, Stream compressed) => new Parts(kind, new BufferedStream(compressed, 1 << 16));

    /// <summary>Opens the library's stream at the first read, where damage is expected, and again for each stream of a joined xz file.</summary>
    private sealed class Parts(Compression kind, Stream compressed) : ForwardStream
    {
        private Stream? part;
        private bool ended;

        public override int Read(byte[] buffer, int offset, int count)
        {
            part ??= kind switch
            {
                Compression.Bzip2 => BZip2Stream.Create(compressed, CompressionMode.Decompress, decompressConcatenated: true, leaveOpen: true),
                Compression.Xz => new XZStream(new XzInput(compressed.ReadByte(), compressed)),
                _ => OpenZstandard(),
            };
            while (!ended)
            {
                int read = part.Read(buffer, offset, count);
                if (read > 0) return read;
                int next = kind == Compression.Xz ? SkipPadding() : -1;
                ended = next < 0;
                if (!ended) part = new XZStream(new XzInput(next, compressed));
            }

            return 0;
        }

        protected override void Dispose(bool disposing)
        {
            part?.Dispose();
            base.Dispose(disposing);
        }

        // By default the library refuses the windows of up to 2 GB that zstd --long writes.
        private DecompressionStream OpenZstandard()
        {
            var stream = new DecompressionStream(compressed, checkEndOfStream: true, leaveOpen: true);
            stream.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, Environment.Is64BitProcess ? 31 : 30);
            return stream;
        }

        private int SkipPadding()
        {
            int next = 0;
            while (next == 0) next = compressed.ReadByte();
            return next;
        }
    }

    /// <summary>A stream with the byte that was taken from it put back, and with the position from which the library works out padding.</summary>
    private sealed class XzInput(int first, Stream rest) : ForwardStream
    {
        private long position;

        public override long Position => position;

        public override int ReadByte() => position++ == 0 ? first : rest.ReadByte();

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = 0;
            for (int next; read < count && (next = ReadByte()) >= 0;) buffer[offset + read++] = (byte)next;
            return read;
        }
    }
}
