using System.Numerics;
using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// Levinson's recursion for a real or complex Toeplitz matrix T that need not be symmetric. For each leading block in turn it
/// finds the a with first entry 1 and the b with last entry 1 for which T·a = δ·e₁ and T·b = δ·eₙ. That takes 2n²
/// multiply-adds, and has no pivoting: a nearly singular leading block spoils the result without a sign.
/// </summary>
internal sealed unsafe class Levinson
{
    /// <summary>Zeros after each vector fill its last register, so that no loop has a tail.</summary>
    private const int Padding = Spectra.Group;

    private const double Negligible = Scaling.Negligible;

    private const int StepsBetweenReports = 1024;

    /// <summary>The vectors in the work space: a, b against its right end, the column reversed, and the row.</summary>
    private const int Forward = 0, Backward = 1, Below = 2, Above = 3, VectorCount = 4;

    private readonly int order, stride;
    private readonly bool isComplex;

    /// <summary>The real parts of all vectors, and then their imaginary parts if there are any.</summary>
    private readonly Memory<double> space;

    /// <param name="real">The real parts of the diagonals, from the top right corner to the bottom left; at most about 1.</param>
    /// <param name="imaginary">Their imaginary parts; empty for a real matrix.</param>
    /// <param name="work">Progress and cancellation.</param>
    public Levinson(ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary, WorkContext work)
    {
        (order, isComplex) = ((real.Length + 1) / 2, !imaginary.IsEmpty);
        stride = (order + (2 * Padding)) & -Padding;
        space = WorkBuffer.Of(checked((isComplex ? 2 : 1) * VectorCount * stride));
        space.Span.Clear();
        Load(real, part: 0);
        if (isComplex)
        {
            Load(imaginary, part: 1);
        }

        (Vector(Forward, 0)[0], Vector(Backward, 0)[^1]) = (1, 1);
        Pivot = new(real[order - 1], Vectors.At(imaginary, order - 1));
        Lanes.Run(new Recursion(this, work));
    }

    /// <summary>δ: the determinant over that of the block before.</summary>
    public Complex Pivot { get; private set; }

    /// <summary>Whether the recursion came to its end. It stops at a pivot that is zero or out of range.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The order of the first block whose pivot has no positive real part, if there is one.</summary>
    public int? FirstIndefiniteOrder { get; private set; }

    public static Footprint Scratch(int order) => Footprint.Matrix(order + (2 * Padding), 2 * VectorCount);

    /// <summary>The real (0) or imaginary (1) part of a.</summary>
    public ReadOnlySpan<double> First(int part) => Vector(Forward, part);

    /// <summary>Likewise of b.</summary>
    public ReadOnlySpan<double> Last(int part) => Vector(Backward, part);

    [MethodImpl(Lanes.Inline)]
    private static Complex Flushed(Complex value) => new(Scaling.Flushed(value.Real), Scaling.Flushed(value.Imaginary));

    private Span<double> Vector(int index, int part) => space.Span.Slice(((part * VectorCount) + index) * stride, order);

    [MethodImpl(Lanes.Hot)]
    private void Load(ReadOnlySpan<double> diagonals, int part)
    {
        Span<double> below = Vector(Below, part), above = Vector(Above, part);
        for (int lag = 1; lag < order; lag++)
        {
            below[order - lag] = Scaling.Flushed(diagonals[order - 1 + lag]);
            above[lag - 1] = Scaling.Flushed(diagonals[order - 1 - lag]);
        }
    }

    private readonly struct Recursion(Levinson owner, WorkContext work) : ILaneKernel
    {
        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            (int n, nint stride) = (owner.order, owner.stride);
            (Complex pivot, Complex forwardStep, Complex backwardStep) = (owner.Pivot, 0, 0);
            fixed (double* start = owner.space.Span)
            {
                double* a = start + (Forward * stride), above = start + (Above * stride);
                for (int size = 1; size <= n; size++)
                {
                    if (size % StepsBetweenReports == 0)
                    {
                        work.Reach("factoring", Math.Pow((double)size / n, 2));
                    }

                    if (!(pivot.Real > Negligible))
                    {
                        owner.FirstIndefiniteOrder ??= size;
                    }

                    double square = (pivot.Real * pivot.Real) + (pivot.Imaginary * pivot.Imaginary);
                    if (square is not (> Negligible * Negligible and < 1 / (Negligible * Negligible)))
                    {
                        return;
                    }

                    // The misses are what the next row of T makes of (a, 0), and its first row of (0, b).
                    double* b = start + (Backward * stride) + (n - size), below = start + (Below * stride) + (n - size);
                    (Complex forwardMiss, Complex backwardMiss) = owner.isComplex
                        ? ComplexStep<T>(a, b, below, above, VectorCount * stride, size, forwardStep, backwardStep)
                        : RealStep<T>(a, b, below, above, size, forwardStep.Real, backwardStep.Real);
                    owner.Pivot = pivot;
                    Complex reciprocal = Complex.Conjugate(pivot) * (1 / square);
                    (forwardStep, backwardStep) = (Flushed(forwardMiss * reciprocal), Flushed(backwardMiss * reciprocal));
                    pivot -= forwardStep * backwardMiss;
                }
            }

            owner.IsComplete = true;
        }

        /// <summary>(a, b) becomes (a − p·b, b − q·a). Returns the products of the new a with below, and b with above.</summary>
        [MethodImpl(Lanes.Inline)]
        private static (Complex, Complex) RealStep<T>(double* a, double* b, double* below, double* above, int size, double p, double q)
            where T : struct, ILanes<T>
        {
            T ps = T.Broadcast(p), qs = T.Broadcast(q), forward = default, backward = default;
            for (nint j = 0; j < size; j += T.Count)
            {
                T oldA = T.Load(a + j), oldB = T.Load(b + j);
                T newA = T.MultiplySubtract(ps, oldB, oldA), newB = T.MultiplySubtract(qs, oldA, oldB);
                newA.Store(a + j);
                newB.Store(b + j);
                forward = T.MultiplyAdd(newA, T.Load(below + j), forward);
                backward = T.MultiplyAdd(newB, T.Load(above + j), backward);
            }

            return (forward.Sum(), backward.Sum());
        }

        /// <summary>The same, where each imaginary part lies <paramref name="apart"/> numbers after its real part.</summary>
        [MethodImpl(Lanes.Hot)]
        private static (Complex, Complex) ComplexStep<T>(
            double* a, double* b, double* below, double* above, nint apart, int size, Complex p, Complex q)
            where T : struct, ILanes<T>
        {
            T pRe = T.Broadcast(p.Real), pIm = T.Broadcast(p.Imaginary), qRe = T.Broadcast(q.Real), qIm = T.Broadcast(q.Imaginary);
            T forwardRe = default, forwardIm = default, backwardRe = default, backwardIm = default;
            for (nint j = 0, k = apart; j < size; j += T.Count, k += T.Count)
            {
                T aRe = T.Load(a + j), aIm = T.Load(a + k), bRe = T.Load(b + j), bIm = T.Load(b + k);
                T re = T.MultiplyAdd(pIm, bIm, T.MultiplySubtract(pRe, bRe, aRe));
                T im = T.MultiplySubtract(pIm, bRe, T.MultiplySubtract(pRe, bIm, aIm));
                re.Store(a + j);
                im.Store(a + k);
                forwardRe += T.MultiplySubtract(im, T.Load(below + k), re * T.Load(below + j));
                forwardIm += T.MultiplyAdd(im, T.Load(below + j), re * T.Load(below + k));

                re = T.MultiplyAdd(qIm, aIm, T.MultiplySubtract(qRe, aRe, bRe));
                im = T.MultiplySubtract(qIm, aRe, T.MultiplySubtract(qRe, aIm, bIm));
                re.Store(b + j);
                im.Store(b + k);
                backwardRe += T.MultiplySubtract(im, T.Load(above + k), re * T.Load(above + j));
                backwardIm += T.MultiplyAdd(im, T.Load(above + j), re * T.Load(above + k));
            }

            return (new(forwardRe.Sum(), forwardIm.Sum()), new(backwardRe.Sum(), backwardIm.Sum()));
        }
    }
}
