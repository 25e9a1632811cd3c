using System.Globalization;
using System.Text;
using LmAdapt.Formats;

namespace LmAdapt.Tests.Runtime;

public unsafe class NumberTests
{
    [Fact]
    public void Logarithms_and_powers_agree_with_the_library()
    {
        var random = new SeededRandom(1);
        for (int i = 0; i < 20_000; i++)
        {
            double x = (random.NextDouble() * 110) - 98;
            Assert.Equal(1, Log10.Power(x) / Math.Pow(10, x), 1e-12);
            Assert.Equal(x, Log10.Of(Math.Pow(10, x)), 1e-12);
        }
    }

    [Fact]
    public void Numbers_print_and_parse_as_the_library_has_them()
    {
        var random = new SeededRandom(2);
        byte* buffer = stackalloc byte[DecimalText.LongestWritten];
        for (int i = 0; i < 20_000; i++)
        {
            double value = (random.NextDouble() - 0.8) * Math.Pow(10, random.Next(7) - 3);
            string printed = Encoding.ASCII.GetString(buffer, (int)(DecimalText.Write(buffer, (float)value) - buffer));
            Assert.Matches(@"^-?(0|[1-9]\d*)(\.\d{0,6}[1-9])?$", printed);
            Assert.Equal((float)value, double.Parse(printed, CultureInfo.InvariantCulture), 5.01e-8);
            string text = value.ToString((i % 4 == 0 ? "E" : "F") + random.Next(20), CultureInfo.InvariantCulture);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), Read(text), 1e-12);
        }
    }

    [Theory]
    [InlineData("-")]
    [InlineData("-1,5")]
    [InlineData("1.2x")]
    [InlineData("1.234567891:")]
    [InlineData("nan")]
    public void Other_fields_are_no_number(string text) => Assert.True(double.IsNaN(Read(text)));

    [Fact]
    public void Integers_above_32_bits_survive_memory_and_packing()
    {
        var random = new SeededRandom(3);
        foreach (int width in (int[])[1, 19, 32, 33, 57])
        {
            long maximum = (1L << width) - 1;
            long[] values = [.. Enumerable.Range(0, 140_000).Select(_ => (long)random.NextBits() & maximum)];
            var job = new Job();
            using var array = IntegerArray.Allocate(values.Length, maximum, job);
            for (int i = 0; i < values.Length; i++) array[i] = values[i];
            using var stream = new MemoryStream();
            stream.Position = LmAdapt.Storage.StoreFile.HeaderBytes;
            using (var writer = new LmAdapt.Storage.StoreWriter(stream, job)) writer.WriteIntegers(array, maximum);
            using MemoryBlock block = job.Workspace.Allocate(stream.Length + 16);
            stream.ToArray().CopyTo(new Span<byte>(block.Pointer, (int)stream.Length));
            using var reader = new LmAdapt.Storage.StoreReader(block, stream.Length, "memory", job);
            IntegerArray packed = reader.ReadIntegers();
            Assert.True(Enumerable.Range(0, values.Length).All(i => packed[i] == values[i]));
        }
    }

    private static double Read(string text)
    {
        fixed (byte* start = Encoding.ASCII.GetBytes(text + " 99999999999999999")) return DecimalText.Read(start, text.Length);
    }
}
