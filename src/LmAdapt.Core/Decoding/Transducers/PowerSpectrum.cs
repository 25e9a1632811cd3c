using System.Runtime.CompilerServices;

namespace LmAdapt.Speech;

/// <summary>The squared Fourier transform of real samples, by a complex transform of half the size.</summary>
internal sealed unsafe class PowerSpectrum
{
    private readonly int[] reversed;

    // The real and imaginary part of exp(-2 pi i k / Size), for each k below half the size.
    private readonly double[] roots;

    /// <param name="size">A power of two, at least 4.</param>
    public PowerSpectrum(int size)
    {
        Size = size;
        int half = size / 2;
        reversed = new int[half];
        roots = new double[size];
        for (int k = 0; k < half; k++)
        {
            reversed[k] = (reversed[k / 2] / 2) + (k % 2 * (half / 2));
            roots[2 * k] = Math.Cos(2 * Math.PI * k / size);
            roots[(2 * k) + 1] = -Math.Sin(2 * Math.PI * k / size);
        }
    }

    public int Size { get; }

    /// <summary>Fills <paramref name="power"/> for the bins below half the size. The other arrays have <see cref="Size"/> values.</summary>
    [MethodImpl(Hot.Loop)]
    public void Compute(double[] samples, double[] scratch, double[] power)
    {
        int half = Size / 2;
        for (int k = 0; k < half; k++)
        {
            scratch[2 * reversed[k]] = samples[2 * k];
            scratch[(2 * reversed[k]) + 1] = samples[(2 * k) + 1];
        }

        fixed (double* values = scratch, root = roots)
        {
            for (int span = 2; span < Size; span *= 2) Butterflies(values, root, span);

            // Even samples were the real parts and odd ones the imaginary parts: symmetry takes their transforms apart.
            for (int k = 0; k < half; k++)
            {
                double* own = values + (2 * k);
                double* mirror = values + (2 * ((half - k) & (half - 1)));
                double oddReal = own[1] + mirror[1];
                double oddImaginary = mirror[0] - own[0];
                double real = own[0] + mirror[0] + (oddReal * root[2 * k]) - (oddImaginary * root[(2 * k) + 1]);
                double imaginary = own[1] - mirror[1] + (oddReal * root[(2 * k) + 1]) + (oddImaginary * root[2 * k]);
                power[k] = ((real * real) + (imaginary * imaginary)) / 4;
            }
        }
    }

    // Joins each two neighbouring transforms that take `span` doubles.
    [MethodImpl(Hot.Inline)]
    private void Butterflies(double* values, double* root, int span)
    {
        double* end = values + Size;
        int stride = 2 * Size / span;
        for (int offset = 0; offset < span; offset += 2, root += stride)
        {
            double cosine = root[0];
            double sine = root[1];
            for (double* low = values + offset; low < end; low += 2 * span)
            {
                double* high = low + span;
                double real = (high[0] * cosine) - (high[1] * sine);
                double imaginary = (high[0] * sine) + (high[1] * cosine);
                high[0] = low[0] - real;
                high[1] = low[1] - imaginary;
                low[0] += real;
                low[1] += imaginary;
            }
        }
    }
}
