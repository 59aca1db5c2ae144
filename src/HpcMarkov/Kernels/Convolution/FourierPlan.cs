using System.Numerics;
using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// The complex transform y[k] = Σ x[p]·exp(2πi·kp/n) of any length, as a chirp convolution over a backend's real plans
/// (Bluestein). The chirp's angles are reduced in integers, so its accuracy does not fall with n.
/// </summary>
internal sealed class FourierPlan
{
    private readonly ConvolutionPlan plan;
    private readonly Complex[] chirp;
    private readonly double[] filterRe, filterIm, filterMinusIm;

    public FourierPlan(Backend backend, int length)
    {
        plan = backend.Plan((2L * length) - 1);
        chirp = new Complex[length];
        double[] re = new double[plan.Length], im = new double[plan.Length];
        for (int p = 0; p < length; p++)
        {
            Complex c = chirp[p] = UnitRoots.Of((long)p * p, 2L * length);
            (re[p], im[p]) = (c.Real, -c.Imaginary);
            if (p > 0)
            {
                (re[^p], im[^p]) = (-re[p], -im[p]);
            }
        }

        (filterRe, filterIm, filterMinusIm) = (new double[plan.Length], new double[plan.Length], im);
        plan.Forward(re, filterRe);
        plan.Forward(im, filterIm);
        Vectors.Scale(filterIm, -1, filterMinusIm);
    }

    /// <summary>Transforms each column in place.</summary>
    public void Transform(ComplexView columns)
    {
        int size = plan.Length;
        Span<double> space = GC.AllocateUninitializedArray<double>(3 * size);
        Span<double> a = space[..size], b = space.Slice(size, size), sum = space[(2 * size)..];
        for (int j = 0; j < columns.Columns; j++)
        {
            Span<double> re = columns.Re.Column(j), im = columns.Im.Column(j);
            Modulate(re, im, chirp);
            plan.Forward(re, a);
            plan.Forward(im, b);
            Spectra.Multiply(a, filterRe, conjugate: false, sum);
            Spectra.MultiplyAdd(b, filterMinusIm, sum);
            plan.Inverse(sum, re);
            Spectra.Multiply(a, filterIm, conjugate: false, sum);
            Spectra.MultiplyAdd(b, filterRe, sum);
            plan.Inverse(sum, im);
            Modulate(re, im, chirp);
        }
    }

    /// <summary>Multiplies a vector by factors, entry by entry.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Modulate(Span<double> re, Span<double> im, ReadOnlySpan<Complex> factors)
    {
        for (int p = 0; p < re.Length; p++)
        {
            Complex product = new Complex(re[p], im[p]) * factors[p];
            (re[p], im[p]) = (product.Real, product.Imaginary);
        }
    }
}
