using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HpcMarkov.Native;

/// <summary>
/// The map from a real signal of length N to the N/2 pairs (signal[j] + i·signal[j + N/2])·exp(iπj/N), which turns a
/// negacyclic convolution into a cyclic one. Each factor is formed as w + w·δ from two short tables, to the last bit or so.
/// </summary>
internal sealed unsafe class Twist
{
    /// <summary>Pairs that share one w. It divides every N/2.</summary>
    private const int Run = ConvolutionPlan.Granularity / 2;

    private readonly int points;
    private readonly Complex[] starts;

    /// <summary>The real parts of a run's δ, then the imaginary parts.</summary>
    private readonly double[] deltas = new double[2 * Run];

    public Twist(int length)
    {
        points = length / 2;
        starts = new Complex[points / Run];
        for (int run = 0; run < starts.Length; run++)
        {
            starts[run] = UnitRoots.Of(run * Run, 2L * length);
        }

        for (int j = 0; j < Run; j++)
        {
            Complex delta = UnitRoots.MinusOne(j, 2L * length);
            (deltas[j], deltas[Run + j]) = (delta.Real, delta.Imaginary);
        }
    }

    /// <summary>Pads the signal with zeros.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Apply(ReadOnlySpan<double> signal, double* pairs)
    {
        fixed (double* source = signal, delta = deltas)
        {
            for (nint run = 0, j = 0; run < starts.Length; run++)
            {
                Vector256<double> startRe = Vector256.Create(starts[run].Real), startIm = Vector256.Create(starts[run].Imaginary);
                for (nint k = 0; k < Run; k += Pairs.Count, j += Pairs.Count)
                {
                    (Vector256<double> cos, Vector256<double> sin) = Factor(startRe, startIm, delta + k);
                    Vector256<double> re = Read(source, j, signal.Length), im = Read(source, j + points, signal.Length);
                    Pairs.Store(Sum(re, cos, -im, sin), Sum(re, sin, im, cos), pairs + (2 * j));
                }
            }
        }
    }

    /// <summary>Also divides by N/2, and cuts the result to the signal's length.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Undo(double* pairs, Span<double> signal)
    {
        Vector256<double> scale = Vector256.Create(1.0 / points);
        fixed (double* destination = signal, delta = deltas)
        {
            for (nint run = 0, j = 0; run < starts.Length && j < signal.Length; run++)
            {
                Vector256<double> startRe = Vector256.Create(starts[run].Real), startIm = Vector256.Create(starts[run].Imaginary);
                for (nint k = 0; k < Run; k += Pairs.Count, j += Pairs.Count)
                {
                    (Vector256<double> cos, Vector256<double> sin) = Factor(startRe, startIm, delta + k);
                    (Vector256<double> re, Vector256<double> im) = Pairs.Load(pairs + (2 * j));
                    Write(Sum(re, cos, im, sin) * scale, destination, j, signal.Length);
                    Write(Sum(im, cos, -re, sin) * scale, destination, j + points, signal.Length);
                }
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static (Vector256<double> Cos, Vector256<double> Sin) Factor(Vector256<double> re, Vector256<double> im, double* delta)
    {
        Vector256<double> deltaRe = Vector256.Load(delta), deltaIm = Vector256.Load(delta + Run);
        return (re + Sum(re, deltaRe, -im, deltaIm), im + Sum(re, deltaIm, im, deltaRe));
    }

    /// <summary>a·b + c·d.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector256<double> Sum(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d) =>
        Vector256.MultiplyAddEstimate(a, b, c * d);

    [MethodImpl(Lanes.Inline)]
    private static Vector256<double> Read(double* source, nint at, nint end) =>
        at + Pairs.Count <= end ? Vector256.Load(source + at)
        : at >= end ? default
        : Vector256.Create(source[at], at + 1 < end ? source[at + 1] : 0, at + 2 < end ? source[at + 2] : 0, 0);

    [MethodImpl(Lanes.Inline)]
    private static void Write(Vector256<double> values, double* destination, nint at, nint end)
    {
        if (at + Pairs.Count <= end)
        {
            values.Store(destination + at);
            return;
        }

        for (int lane = 0; at + lane < end; lane++)
        {
            destination[at + lane] = values[lane];
        }
    }
}
