using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpcMarkov.Native;

/// <summary>Moves between the libraries' (re, im) pairs and our separate real and imaginary parts.</summary>
internal static unsafe class Pairs
{
    /// <summary>Complex numbers in one load or store.</summary>
    public const int Count = 4;

    [MethodImpl(Lanes.Inline)]
    public static (Vector256<double> Re, Vector256<double> Im) Load(double* pairs)
    {
        if (!Avx.IsSupported)
        {
            return (
                Vector256.Create(pairs[0], pairs[2], pairs[4], pairs[6]), Vector256.Create(pairs[1], pairs[3], pairs[5], pairs[7]));
        }

        Vector256<double> first = Vector256.Load(pairs), second = Vector256.Load(pairs + Count);
        Vector256<double> even = Avx.Permute2x128(first, second, 0x20), odd = Avx.Permute2x128(first, second, 0x31);
        return (Avx.UnpackLow(even, odd), Avx.UnpackHigh(even, odd));
    }

    [MethodImpl(Lanes.Inline)]
    public static void Store(Vector256<double> re, Vector256<double> im, double* pairs)
    {
        if (!Avx.IsSupported)
        {
            Vector256.Create(re[0], im[0], re[1], im[1]).Store(pairs);
            Vector256.Create(re[2], im[2], re[3], im[3]).Store(pairs + Count);
            return;
        }

        Vector256<double> even = Avx.UnpackLow(re, im), odd = Avx.UnpackHigh(re, im);
        Avx.Permute2x128(even, odd, 0x20).Store(pairs);
        Avx.Permute2x128(even, odd, 0x31).Store(pairs + Count);
    }

    /// <summary>Rewrites pairs in the layout of <see cref="Spectra"/>, which may take their place.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void ToSpectrum(double* pairs, double* spectrum, nint length)
    {
        for (nint at = 0; at < length; at += 2 * Spectra.Group)
        {
            (Vector256<double> re0, Vector256<double> im0) = Load(pairs + at);
            (Vector256<double> re1, Vector256<double> im1) = Load(pairs + at + Spectra.Group);
            re0.Store(spectrum + at);
            re1.Store(spectrum + at + Count);
            im0.Store(spectrum + at + Spectra.Group);
            im1.Store(spectrum + at + Spectra.Group + Count);
        }
    }

    /// <summary>Undoes <see cref="ToSpectrum"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void FromSpectrum(double* spectrum, double* pairs, nint length)
    {
        for (nint at = 0; at < length; at += 2 * Spectra.Group)
        {
            double* re = spectrum + at, im = re + Spectra.Group;
            Vector256<double> re1 = Vector256.Load(re + Count), im1 = Vector256.Load(im + Count);
            Store(Vector256.Load(re), Vector256.Load(im), pairs + at);
            Store(re1, im1, pairs + at + Spectra.Group);
        }
    }

    /// <summary>Multiplies each pair by a real gain.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Weigh(double* pairs, ReadOnlySpan<double> gains)
    {
        fixed (double* gain = gains)
        {
            for (nint i = 0; i < gains.Length; i += Count)
            {
                (Vector256<double> re, Vector256<double> im) = Load(pairs + (2 * i));
                Store(re * Vector256.Load(gain + i), im * Vector256.Load(gain + i), pairs + (2 * i));
            }
        }
    }
}
