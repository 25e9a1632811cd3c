using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using LmAdapt.Text;

namespace LmAdapt.Speech;

/// <summary>
/// Reads NumPy's .npy format (numpy.lib.format): a magic string, a version, the header's length, a Python dictionary with the
/// type, order and shape, and then the values.
/// </summary>
internal static class NpyFile
{
    private const int LongestHeader = 1 << 16;
    private const int MostValues = 500_000_000;
    private const int ValuesPerRead = 1 << 14;

    private static readonly Regex FloatType = new(@"'descr'\s*:\s*'([<>=])f([248])'");
    private static readonly Regex ColumnsFirst = new(@"'fortran_order'\s*:\s*True");
    private static readonly Regex Sizes = new(@"'shape'\s*:\s*\((?:\s*([0-9]{1,9})L?\s*(?:,|(?=\))))*\s*\)");

    public static bool Recognizes(ReadOnlySpan<byte> head) => head is [0x93, ..] && head.Slice(1).StartsWith("NUMPY"u8);

    public static IReadOnlyList<ScoreMatrix> Read(Stream stream, string path, Job job)
    {
        string header = ReadHeader(stream, path);
        Match type = FloatType.Match(header);
        if (!type.Success)
        {
            throw EmissionFile.Bad("The array does not hold floating-point scores. Save the logits themselves, with astype('float32').", path);
        }

        int[] shape = [.. Sizes.Match(header).Groups[1].Captures.Cast<Capture>().Select(size => int.Parse(size.Value, CultureInfo.InvariantCulture))];
        double count = shape.Aggregate(1.0, (product, size) => product * size);
        if (shape.Length is not (2 or 3) || count == 0 || count > MostValues)
        {
            string fault = $"The array has the shape ({string.Join(", ", shape)}).";
            throw EmissionFile.Bad($"{fault} Save one utterance's scores, with a row for each frame and a column for each token.", path);
        }

        int bytes = type.Groups[2].Value[0] - '0';
        if (stream.Length - stream.Position < count * bytes) throw CutShort(path);
        float[] values = ReadValues(stream, (int)count, bytes, type.Groups[1].Value == ">", path, job);
        return Split(values, shape.Length == 2 ? [1, .. shape] : shape, ColumnsFirst.IsMatch(header), path, job);
    }

    private static LmAdaptException CutShort(string path) => EmissionFile.Bad("The file is damaged or cut short. Save or copy it again.", path);

    private static byte[] ReadBytes(Stream stream, int count, string path)
    {
        byte[] bytes = new BinaryReader(stream).ReadBytes(count);
        return bytes.Length == count ? bytes : throw CutShort(path);
    }

    private static string ReadHeader(Stream stream, string path)
    {
        byte majorVersion = ReadBytes(stream, 8, path)[6];
        uint length = majorVersion == 1
            ? BinaryPrimitives.ReadUInt16LittleEndian(ReadBytes(stream, 2, path))
            : BinaryPrimitives.ReadUInt32LittleEndian(ReadBytes(stream, 4, path));
        return length <= LongestHeader ? Encoding.ASCII.GetString(ReadBytes(stream, (int)length, path)) : throw CutShort(path);
    }

    [MethodImpl(Hot.Loop)]
    private static float[] ReadValues(Stream stream, int count, int size, bool isBigEndian, string path, Job job)
    {
        var values = new float[count];
        for (int done = 0; done < count;)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            byte[] bytes = ReadBytes(stream, size * Math.Min(ValuesPerRead, count - done), path);
            for (int at = 0; at < bytes.Length; at += size)
            {
                if (isBigEndian) Array.Reverse(bytes, at, size);
                values[done++] = size switch
                {
                    2 => FromHalf(BitConverter.ToUInt16(bytes, at)),
                    4 => BitConverter.ToSingle(bytes, at),
                    _ => (float)BitConverter.ToDouble(bytes, at),
                };
            }
        }

        return values;
    }

    // IEEE 754 binary16: a sign, five bits of exponent, and ten of fraction.
    private static float FromHalf(ushort bits)
    {
        const float Smallest = 1f / (1 << 24);
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        float size = exponent switch
        {
            0 => fraction * Smallest,
            31 => fraction == 0 ? float.PositiveInfinity : float.NaN,
            _ => (1024 + fraction) * Smallest * (1 << (exponent - 1)),
        };
        return bits >> 15 == 0 ? size : -size;
    }

    private static List<ScoreMatrix> Split(float[] values, int[] shape, bool isColumnsFirst, string path, Job job)
    {
        int[] strides = isColumnsFirst ? [1, shape[0], shape[0] * shape[1]] : [shape[1] * shape[2], shape[2], 1];

        // PyTorch's CTC loss has frames first. A batch is nearly always smaller than an utterance is long.
        int batchAxis = shape[1] < shape[0] ? 1 : 0;
        int rowAxis = 1 - batchAxis;
        if (shape[batchAxis] == 1 && !isColumnsFirst) return [new(values, shape[rowAxis], shape[2])];
        if (shape[batchAxis] > 1)
        {
            string guess = FormattableString.Invariant($"The array was taken for {shape[batchAxis]} utterances of {shape[rowAxis]} frames.");
            Guess.Aloud(job, path, guess, "If that is wrong, or they are padded, save each in a file of its own.");
        }

        var matrices = new List<ScoreMatrix>();
        for (int item = 0; item < shape[batchAxis]; item++)
        {
            var matrix = new ScoreMatrix(new float[shape[rowAxis] * shape[2]], shape[rowAxis], shape[2]);
            for (int row = 0; row < matrix.Rows; row++)
            {
                int first = (item * strides[batchAxis]) + (row * strides[rowAxis]);
                for (int column = 0; column < matrix.Columns; column++) matrix[row][column] = values[first + (column * strides[2])];
            }

            matrices.Add(matrix);
        }

        return matrices;
    }
}
